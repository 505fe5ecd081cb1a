import { Event } from '../event-dispatcher/index.ts';
import type { ConsoleIO } from './ConsoleIO.ts';

abstract class ConsoleEvent extends Event {
  constructor(
    /** The command's full name. */
    readonly command: string,
    readonly input: Record<string, unknown>,
    readonly io: ConsoleIO,
  ) {
    super();
  }
}

/** Before a command is made and run. Listeners may change `input`. */
export class ConsoleCommandEvent extends ConsoleEvent {
  static override readonly eventName = 'console.command';

  commandShouldRun = true;

  /** Skips the command. The exit code is then 113. */
  disableCommand(): void {
    this.commandShouldRun = false;
  }
}

/** A command threw. Listeners may replace the error, or set `exitCode` to 0 to declare it handled. */
export class ConsoleErrorEvent extends ConsoleEvent {
  static override readonly eventName = 'console.error';

  constructor(
    { command, input, io }: ConsoleCommandEvent,
    public error: unknown,
    public exitCode: number,
  ) {
    super(command, input, io);
  }
}

/** After a command, whether it failed or not. Listeners may change `exitCode`. */
export class ConsoleTerminateEvent extends ConsoleEvent {
  static override readonly eventName = 'console.terminate';

  constructor(
    { command, input, io }: ConsoleCommandEvent,
    public exitCode: number,
  ) {
    super(command, input, io);
  }
}
