import type { ConsoleIO } from 'partita/console';
import { PartitaError } from 'partita/support';

export const DRY_RUN = { type: 'boolean', description: 'Print the files, and write nothing' } as const;
export const FORCE = { type: 'boolean', short: 'f', description: 'Overwrite files without asking' } as const;

/** Asks until `read` accepts the answer, and gives what it makes of it. */
export async function askFor<T>(
  io: ConsoleIO,
  question: string,
  read: (answer: string) => T,
  fallback?: string,
): Promise<T> {
  const validate = (answer: string): string | undefined => {
    try {
      read(answer);
      return undefined;
    } catch (error) {
      if (error instanceof PartitaError) {
        return error.message;
      }
      throw error;
    }
  };
  return read(await io.ask(question, { validate, default: fallback }));
}

/** Reads what the command line gives, or else asks for it. */
export async function givenOrAsked<T>(
  given: string | undefined,
  io: ConsoleIO,
  question: string,
  read: (answer: string) => T,
): Promise<T> {
  return given === undefined ? askFor(io, question, read) : read(given);
}

export function printNext(io: ConsoleIO, ...steps: string[]): void {
  io.writeln(`\nNext:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}
