import { runInScope } from '../scope/index.ts';
import type { ApplicationOptions } from './Application.ts';
import type { CommandRegistry, LazyCommand } from './CommandRegistry.ts';
import { loadDefinition, usageOf } from './commands/describe.ts';
import { ConsoleError, exitCodeOf } from './ConsoleError.ts';
import { ConsoleIO, type Settings } from './ConsoleIO.ts';
import { ConsoleCommandEvent, ConsoleErrorEvent, ConsoleTerminateEvent } from './events.ts';
import { type CommandLine, readCommandLine, readSettings } from './input/CommandLine.ts';
import { GLOBAL_OPTIONS, toKebabCase } from './input/flags.ts';
import { parseInput, refuseUnknownOption } from './input/parseInput.ts';
import { tokenize } from './input/tokenize.ts';
import type { Session } from './Session.ts';

const DISABLED = 113;

/** Only 0 to 255 survive as an exit code, and 256 would read as success. */
function toExitCode(result: unknown): number {
  if (typeof result !== 'number') {
    return result === false ? 1 : 0;
  }
  return Number.isInteger(result) && result >= 0 && result <= 255 ? result : 255;
}

/** Takes one command line from its words to an exit code. */
export class CommandRunner {
  /** Set up from the global options as far as they are known. */
  io: ConsoleIO;
  /** What a listener of `console.error` chose, for the error that `run` throws. */
  errorExitCode: number | undefined;
  private settings: Settings;
  private readonly line: CommandLine;

  constructor(
    private readonly commands: CommandRegistry,
    private readonly options: ApplicationOptions,
    private readonly session: Session,
    argv: string | readonly string[],
    private readonly inherited?: Settings,
  ) {
    this.line = readCommandLine(argv, options.globalOptions ?? {});
    this.settings = readSettings(this.line.tokens, inherited);
    this.io = this.createIO();
  }

  async run(): Promise<number> {
    const { name, argv, tokens } = this.line;
    if (name === undefined && tokens.unknown.some((word) => word === '--version' || word === '-V')) {
      this.io.writeln(this.options.name, this.options.version && ` ${this.options.version}`);
      return 0;
    }
    if (name === undefined) {
      return this.runOther(['list', ...argv.filter((word) => word !== '--help' && word !== '-h')]);
    }
    const command = this.commands.find(name, this.options.notFoundHint && ` ${this.options.notFoundHint}`);
    const input = await this.parse(command);
    return input === undefined ? this.runOther(['help', command.name]) : runInScope(() => this.execute(command, input));
  }

  /** The input, or undefined when help is asked for. */
  private async parse(command: LazyCommand): Promise<Record<string, unknown> | undefined> {
    const definition = await loadDefinition(command);
    const options = { ...GLOBAL_OPTIONS, ...this.options.globalOptions, ...definition.options };
    const tokens = tokenize(this.line.argv, options);
    this.settings = readSettings(tokens, this.inherited);
    this.io = this.createIO();
    if (tokens.options.has('help')) {
      return undefined;
    }
    try {
      refuseUnknownOption(tokens, options);
      for (const key of Object.keys(this.options.globalOptions ?? {})) {
        if (tokens.options.get(key)?.length !== this.line.tokens.options.get(key)?.length) {
          throw new ConsoleError(
            'invalid_input',
            `Write "--${toKebabCase(key)}" apart from the command's own options.`,
          );
        }
      }
      if (tokens.operands[0] !== this.line.name) {
        throw new ConsoleError('invalid_input', "Put the command's name before its options.");
      }
      return parseInput(tokens, definition);
    } catch (error) {
      throw error instanceof ConsoleError
        ? new ConsoleError(error.code, `${error.message}\nUsage: ${usageOf(definition)}`)
        : error;
    }
  }

  private async execute(command: LazyCommand, input: Record<string, unknown>): Promise<number> {
    const { dispatcher } = this.options;
    const start = new ConsoleCommandEvent(command.name, input, this.io);
    let exitCode: number;
    let failure: ConsoleErrorEvent | undefined;
    try {
      await dispatcher?.dispatch(start);
      exitCode = start.commandShouldRun ? toExitCode(await (await command.create()).execute(input, this.io)) : DISABLED;
    } catch (error) {
      failure = new ConsoleErrorEvent(start, error, exitCodeOf(error));
      await this.report(failure);
      exitCode = failure.exitCode;
    } finally {
      this.io.finishProgress();
    }
    const end = new ConsoleTerminateEvent(start, exitCode);
    await dispatcher?.dispatch(end);
    if (failure !== undefined && failure.exitCode !== 0) {
      this.errorExitCode = toExitCode(end.exitCode);
      throw failure.error;
    }
    return toExitCode(end.exitCode);
  }

  private async report(failure: ConsoleErrorEvent): Promise<void> {
    try {
      await this.options.dispatcher?.dispatch(failure);
    } catch (error) {
      failure.error = new AggregateError([failure.error, error], 'The command failed, and so did an error listener.');
    }
  }

  private createIO(): ConsoleIO {
    return new ConsoleIO(this.session, this.settings, (argv) => this.runOther(argv));
  }

  private async runOther(argv: string | readonly string[]): Promise<number> {
    return new CommandRunner(this.commands, this.options, this.session, argv, this.settings).run();
  }
}
