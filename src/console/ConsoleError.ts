import { PartitaError } from '../support/index.ts';

export type ConsoleErrorCode =
  | 'command_not_found'
  | 'invalid_input'
  | 'invalid_command'
  | 'command_failed'
  | 'no_answer'
  | 'cancelled';

/** A failure that is shown as its message alone. Commands throw it with `command_failed` or `invalid_input`. */
export class ConsoleError extends PartitaError<ConsoleErrorCode> {}

const EXIT_CODES: Partial<Record<ConsoleErrorCode, number>> = {
  command_not_found: 2,
  invalid_input: 2,
  cancelled: 130,
};

export function exitCodeOf(error: unknown): number {
  return (error instanceof ConsoleError ? EXIT_CODES[error.code] : undefined) ?? 1;
}
