import { Application, type Command, type CommandSummary } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';
import type { EventDispatcher } from 'partita/event-dispatcher';
import { type ClassReference, importClass } from 'partita/reflection';
import { KERNEL_OPTIONS } from './kernelOptions.ts';
import { partitaVersion } from './partitaVersion.ts';

export interface CompiledCommand extends CommandSummary {
  readonly class: ClassReference;
}

/** The console of a kernel: the services tagged `console.command`. */
export class KernelApplication extends Application {
  constructor(
    commands: readonly CompiledCommand[],
    services: ServiceLocator<Command>,
    dispatcher: EventDispatcher,
    environment: string,
    debug: boolean,
  ) {
    super({
      name: 'Partita',
      version: `${partitaVersion()} (env: ${environment}, debug: ${debug})`,
      dispatcher,
      globalOptions: KERNEL_OPTIONS,
      notFoundHint: debug ? undefined : 'With debug off, a new command appears after "cache:clear".',
    });
    for (const command of commands) {
      this.addLazy({
        ...command,
        loadClass: () => importClass(command.class),
        create: () => services.get(command.name),
      });
    }
  }
}
