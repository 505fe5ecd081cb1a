import type { Readable } from 'node:stream';
import type { Channel } from './output/Channel.ts';
import { Output, type Verbosity } from './output/Output.ts';
import { ProgressBar } from './output/ProgressBar.ts';
import type { Text } from './output/style.ts';
import { defaultAnswer } from './question/Asker.ts';
import type { Question } from './question/Question.ts';
import {
  type AskOptions,
  choiceQuestion,
  confirmQuestion,
  multipleChoiceQuestion,
  textQuestion,
} from './question/questions.ts';
import type { Session } from './Session.ts';
import type { Terminal } from './Terminal.ts';

/** What the global options choose. */
export interface Settings {
  readonly verbosity: Verbosity;
  readonly ansi: boolean | undefined;
  readonly interactive: boolean;
}

function isDecorated({ stream }: Channel, { env }: Terminal, { ansi }: Settings): boolean {
  const isForced = env.FORCE_COLOR ? !['0', 'false'].includes(env.FORCE_COLOR) : undefined;
  return ansi ?? (!env.NO_COLOR && (isForced ?? (stream.isTTY === true && env.TERM !== 'dumb')));
}

/** A command's connection to its user. Warnings, errors, questions and progress go to stderr, and the rest to stdout. */
export class ConsoleIO extends Output {
  readonly stderr: Output;
  /** False with `--no-interaction` or `--quiet`. */
  readonly interactive: boolean;
  private readonly bars: ProgressBar[] = [];

  /** @internal */
  constructor(
    private readonly session: Session,
    private readonly settings: Settings,
    private readonly run: (argv: string | readonly string[]) => Promise<number>,
  ) {
    const { stdout, stderr, terminal } = session;
    super(stdout, settings.verbosity, isDecorated(stdout, terminal, settings));
    this.stderr = new Output(stderr, settings.verbosity, isDecorated(stderr, terminal, settings));
    this.interactive = settings.interactive;
  }

  get stdin(): Readable {
    return this.session.terminal.stdin;
  }

  /** Aborts on SIGINT and SIGTERM, and when stdout is closed. Once it is read, those signals no longer end the process. */
  get signal(): AbortSignal {
    return this.session.signal;
  }

  override warning(text: Text): void {
    this.stderr.warning(text);
  }

  override error(text: Text): void {
    this.stderr.error(text);
  }

  ask(question: string, options: AskOptions = {}): Promise<string> {
    return this.answer(textQuestion(question, options));
  }

  confirm(question: string, options: { default?: boolean } = {}): Promise<boolean> {
    return this.answer(confirmQuestion(question, options.default));
  }

  choice<const Choice extends string>(
    question: string,
    choices: readonly Choice[],
    options: { default?: NoInfer<Choice> } = {},
  ): Promise<Choice> {
    return this.answer(choiceQuestion(question, choices, options.default)) as Promise<Choice>;
  }

  /** Asks for several of the choices. A piped answer separates them with commas. */
  choices<const Choice extends string>(
    question: string,
    choices: readonly Choice[],
    options: { default?: ReadonlyArray<NoInfer<Choice>> } = {},
  ): Promise<Choice[]> {
    return this.answer(multipleChoiceQuestion(question, choices, options.default)) as Promise<Choice[]>;
  }

  /** Starts a progress bar. Without a total it only counts. */
  progressBar(total?: number): ProgressBar {
    const { stderr, env } = this.session.terminal;
    const canRedraw = stderr.isTTY === true && env.TERM !== 'dumb' && this.settings.ansi !== false;
    const bar = new ProgressBar(
      this.stderr,
      canRedraw && this.verbosity >= 0 ? this.session.statusLine : undefined,
      total,
    );
    this.bars.push(bar);
    return bar;
  }

  /** Yields the items while a progress bar counts them. */
  async *progress<Item>(items: Iterable<Item> | AsyncIterable<Item>, total?: number): AsyncGenerator<Item> {
    const { length, size } = items as { length?: number; size?: number };
    const bar = this.progressBar(total ?? length ?? size);
    try {
      for await (const item of items) {
        yield item;
        bar.advance();
      }
    } finally {
      bar.finish();
    }
  }

  /** Runs another command, in a scope of its own, and returns its exit code. What it throws is passed on. */
  runCommand(argv: string | readonly string[]): Promise<number> {
    return this.run(argv);
  }

  /** @internal */
  finishProgress(): void {
    this.bars.splice(0).forEach((bar) => bar.finish());
  }

  private async answer<Answer>(question: Question<Answer>): Promise<Answer> {
    this.session.statusLine.erase();
    return this.interactive
      ? this.session.asker.ask(question, this.stderr)
      : defaultAnswer(question, 'interaction is off. Give the value on the command line, or run without -n and -q.');
  }
}
