import { ConsoleError } from '../ConsoleError.ts';
import type { Output } from '../output/Output.ts';
import type { Terminal } from '../Terminal.ts';
import { type Question, readAnswer, Refusal } from './Question.ts';
import { readLines } from './readLines.ts';

/** The default answer, or an error that says why there is none. */
export function defaultAnswer<Answer>(question: Question<Answer>, reason: string): Answer {
  if (question.default === undefined) {
    throw new ConsoleError('no_answer', `The question "${question.message}" has no default answer, and ${reason}`);
  }
  return question.default;
}

/** Gets answers from a person at a terminal, or else from the lines of the input. Questions go to stderr. */
export class Asker {
  private lines: AsyncGenerator<string, undefined> | undefined;

  constructor(private readonly terminal: Terminal) {}

  ask<Answer>(question: Question<Answer>, output: Output): Promise<Answer> {
    return this.terminal.stdin.isTTY ? this.prompt(question) : this.read(question, output);
  }

  /** Lets go of the input, which would otherwise keep the process alive. */
  close(): void {
    if (this.lines !== undefined) {
      void this.lines.return(undefined);
      (this.terminal.stdin as { unref?(): void }).unref?.();
    }
  }

  private async prompt<Answer>(question: Question<Answer>): Promise<Answer> {
    const { stdin: input, stdout, stderr } = this.terminal;
    const output = !stderr.isTTY && stdout.isTTY ? stdout : stderr;
    const answer = await question.prompt(await import('@clack/prompts'), { message: question.message, input, output });
    if (typeof answer === 'symbol') {
      throw new ConsoleError('cancelled', 'Cancelled.');
    }
    return answer;
  }

  private async read<Answer>(question: Question<Answer>, output: Output): Promise<Answer> {
    output.writeln(`${question.message} ${question.hint}`.trimEnd());
    const line = await this.nextLine();
    if (line === undefined) {
      return defaultAnswer(question, 'the input has ended. Pipe in a line for each question.');
    }
    const answer = readAnswer(question, line);
    if (answer instanceof Refusal) {
      // Asking again would take the line that was meant for the next question.
      throw new ConsoleError('no_answer', `The answer to "${question.message}" is refused: ${answer.reason}`);
    }
    return answer;
  }

  private async nextLine(): Promise<string | undefined> {
    (this.terminal.stdin as { ref?(): void }).ref?.();
    this.lines ??= readLines(this.terminal.stdin);
    return (await this.lines.next()).value;
  }
}
