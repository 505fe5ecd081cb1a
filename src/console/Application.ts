import type { EventDispatcher } from '../event-dispatcher/index.ts';
import { type CaptureOptions, type CommandResult, createRecordingTerminal } from './capture.ts';
import type { Command } from './Command.ts';
import { CommandRegistry, type LazyCommand, summarizeCommand } from './CommandRegistry.ts';
import { CommandRunner } from './CommandRunner.ts';
import { CompleteCommand } from './commands/CompleteCommand.ts';
import { CompletionCommand } from './commands/CompletionCommand.ts';
import { HelpCommand } from './commands/HelpCommand.ts';
import { ListCommand } from './commands/ListCommand.ts';
import { ConsoleError, exitCodeOf } from './ConsoleError.ts';
import type { Parameters } from './input/CommandDefinition.ts';
import { readCommandLine } from './input/CommandLine.ts';
import { readOptions } from './input/parseInput.ts';
import { renderError } from './output/renderError.ts';
import { Session } from './Session.ts';
import type { Terminal } from './Terminal.ts';

export interface ApplicationOptions {
  /** Shown by `list` and `--version`. */
  readonly name?: string;
  readonly version?: string;
  /** Gets the console events. */
  readonly dispatcher?: EventDispatcher;
  /** Options that every command accepts, and that the host reads with `peek()`. */
  readonly globalOptions?: Parameters;
  /** A sentence to add when a command is not found. */
  readonly notFoundHint?: string | undefined;
}

type Argv = string | readonly string[];

/** A set of commands, with `list`, `help` and `completion`. It keeps nothing of a run, so runs may overlap. */
export class Application {
  private readonly commands = new CommandRegistry();

  constructor(private readonly options: ApplicationOptions = {}) {
    this.add(new ListCommand(this.commands, options));
    this.add(new HelpCommand(this.commands, options.globalOptions ?? {}));
    this.add(new CompletionCommand());
    this.add(new CompleteCommand(this.commands, options.globalOptions ?? {}));
  }

  /** Adds a command. It replaces an earlier one of the same name. */
  add(command: Command): this {
    const summary = summarizeCommand(command.constructor, { globalOptions: this.options.globalOptions });
    return this.addLazy({ ...summary, loadClass: () => command.constructor, create: () => command });
  }

  /** @internal */
  addLazy(command: LazyCommand): this {
    this.commands.add(command);
    return this;
  }

  /** @internal The command's name as it is typed and the values of `globalOptions`, without running anything. */
  peek(argv: Argv): { command: string | undefined; options: Record<string, unknown> } {
    const { globalOptions = {} } = this.options;
    const { name, tokens } = readCommandLine(argv, globalOptions);
    return { command: name, options: readOptions(tokens, globalOptions) };
  }

  /** Runs a command line, prints any error, and returns the exit code once all output has left. */
  async run(argv: Argv = process.argv.slice(2), terminal: Terminal = process): Promise<number> {
    return (await this.attempt(argv, terminal, (runner) => runner.run())).exitCode;
  }

  /** @internal Prints an error as a run of this command line would, and returns its exit code. */
  async fail(error: unknown, argv: Argv = process.argv.slice(2), terminal: Terminal = process): Promise<number> {
    return (await this.attempt(argv, terminal, () => Promise.reject(error))).exitCode;
  }

  /** Runs a command line with scripted answers and returns what it printed, for tests. */
  async capture(argv: Argv, options: CaptureOptions = {}): Promise<CommandResult> {
    const terminal = createRecordingTerminal(options);
    const { exitCode, error } = await this.attempt(argv, terminal, (runner) => runner.run());
    return { exitCode, error, stdout: terminal.stdout.text, stderr: terminal.stderr.text };
  }

  private async attempt(
    argv: Argv,
    terminal: Terminal,
    work: (runner: CommandRunner) => Promise<number>,
  ): Promise<{ exitCode: number; error?: unknown }> {
    const session = new Session(terminal);
    const runner = new CommandRunner(this.commands, this.options, session, argv);
    try {
      const exitCode = await work(runner);
      await session.stdout.flush();
      if (session.stdout.failure !== undefined) {
        throw new ConsoleError('command_failed', `Cannot write the output: ${session.stdout.failure.message}`);
      }
      return { exitCode };
    } catch (error) {
      renderError(error, runner.io.stderr);
      return { exitCode: runner.errorExitCode ?? exitCodeOf(error), error };
    } finally {
      await session.close();
    }
  }
}
