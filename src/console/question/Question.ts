import type { Readable, Writable } from 'node:stream';

/** A line that is not an acceptable answer, with the reason. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export interface Question<Answer> {
  /** Safe to print. */
  readonly message: string;
  readonly default: Answer | undefined;
  /** What stands after the message where answers are read as lines. */
  readonly hint: string;
  /** Reads a line that is not empty. */
  parse(line: string): Answer | Refusal;
  /** Asks on a terminal. A symbol means that the user cancelled. */
  prompt(
    prompts: typeof import('@clack/prompts'),
    common: { message: string; input: Readable; output: Writable },
  ): Promise<Answer | symbol>;
}

/** The answer in a line. An empty line stands for the default. */
export function readAnswer<Answer>(question: Question<Answer>, line: string): Answer | Refusal {
  return line === '' ? (question.default ?? new Refusal('An answer is needed.')) : question.parse(line);
}
