import { validateConfig } from 'partita/config';
import { ConsoleError, summarizeCommand } from 'partita/console';
import {
  type CompilerPassInterface,
  type ContainerBuilder,
  param,
  service,
  serviceLocator,
  type TaggedService,
} from 'partita/dependency-injection';
import { z } from 'zod';
import { type CompiledCommand, KernelApplication } from '../../Console/KernelApplication.ts';
import { KERNEL_OPTIONS } from '../../Console/kernelOptions.ts';

const commandTag = z.object({
  command: z.string().optional(),
  description: z.string().optional(),
  aliases: z.array(z.string()).optional(),
  hidden: z.boolean().optional(),
  priority: z.number().default(0),
});

interface Candidate {
  readonly id: string;
  readonly command: CompiledCommand;
  readonly priority: number;
}

/** Compiles the names of the services tagged `console.command`, so that a run imports only its own command. */
export class RegisterCommandsPass implements CompilerPassInterface {
  async process(container: ContainerBuilder): Promise<void> {
    const chosen: Candidate[] = [];
    const owners = new Map<string, Candidate>();
    for (const tagged of container.findTagged('console.command')) {
      // A decorator runs in the place of the command that it wraps.
      if (tagged.definition.decorates !== undefined) {
        continue;
      }
      const candidate = await this.read(container, tagged);
      const name = [candidate.command.name, ...candidate.command.aliases].find((name) => owners.has(name));
      const rival = name === undefined ? undefined : owners.get(name);
      if (rival === undefined) {
        chosen.push(candidate);
        [candidate.command.name, ...candidate.command.aliases].forEach((name) => owners.set(name, candidate));
      } else if (rival.priority === candidate.priority) {
        throw new ConsoleError(
          'invalid_command',
          `"${rival.id}" and "${candidate.id}" both are the command "${name}". Rename one, or let one win with the tag ` +
            '{ name: console.command, priority: 1 }.',
          { location: tagged.definition.location },
        );
      }
    }
    container
      .register('console.application', KernelApplication)
      .setArguments([
        chosen.map(({ command }) => command),
        serviceLocator(Object.fromEntries(chosen.map(({ id, command }) => [command.name, service(id)]))),
        service('event_dispatcher'),
        param('kernel.environment'),
        param('kernel.debug'),
      ])
      .setPublic();
  }

  private async read(container: ContainerBuilder, { id, definition, attributes }: TaggedService): Promise<Candidate> {
    if (definition.errors.length > 0) {
      throw definition.errors[0];
    }
    const { location } = definition;
    const info = container.classOf(id);
    if (info?.reference === undefined || (info.complete && !info.methods.has('execute'))) {
      const message = `The command "${id}" needs an exported class with an execute() method.`;
      throw new ConsoleError('invalid_command', message, { location });
    }
    const {
      command: name,
      priority,
      ...rest
    } = validateConfig(commandTag, attributes, `${id}: console.command`, location);
    // Under another name it does not keep the aliases of its class.
    const overrides = { ...(name !== undefined && { name, aliases: [] }), ...rest };
    const summary = summarizeCommand(await container.reflector.load(info), {
      overrides,
      globalOptions: KERNEL_OPTIONS,
      location: info.location,
    });
    return { id, priority, command: { ...summary, class: { ...info.reference } } };
  }
}
