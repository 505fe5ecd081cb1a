import type { MaybePromise } from '../support/index.ts';
import type { ConsoleIO } from './ConsoleIO.ts';

/** A console command. Extend or implement it, and give the class a `static definition = defineCommand({...})`. */
export abstract class Command {
  static readonly SUCCESS = 0;
  static readonly FAILURE = 1;
  /** The exit code for a wrong command line. */
  static readonly INVALID = 2;

  /** Does the work and may return an exit code. Declare `input` as `InputOf<typeof YourCommand>`. */
  abstract execute(input: object, io: ConsoleIO): MaybePromise<number | void>;

  /** The values that shell completion offers for an argument or option, by its key in the definition. */
  suggest?(parameter: string): MaybePromise<Iterable<string>>;
}
