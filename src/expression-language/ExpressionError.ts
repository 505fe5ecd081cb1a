import { PartitaError } from '../support/index.ts';

export type ExpressionErrorCode = 'syntax' | 'runtime' | 'limit_exceeded';

/** An expression that cannot be read or evaluated. */
export class ExpressionError extends PartitaError<ExpressionErrorCode> {}

const LONGEST_QUOTE = 200;

/** An error that quotes the expression and points into it. */
export function errorIn(source: string, position: number, code: ExpressionErrorCode, problem: string): ExpressionError {
  const start = source.length > LONGEST_QUOTE ? Math.max(0, position - LONGEST_QUOTE / 2) : 0;
  const end = start + LONGEST_QUOTE;
  const quote = `${start > 0 ? '…' : ''}${source.slice(start, end)}${end < source.length ? '…' : ''}`;
  return new ExpressionError(code, `${problem} At character ${position + 1} of the expression: ${quote}`);
}
