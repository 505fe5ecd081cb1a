import { PartitaError } from '../support/index.ts';

export type QueryErrorCode =
  | 'syntax'
  | 'semantic'
  | 'parameter'
  | 'limit_exceeded'
  | 'no_result'
  | 'non_unique_result'
  | 'invalid_query'
  | 'invalid_result';

/** The place in a query that an error is about. */
export interface QueryPlace {
  readonly dql: string;
  readonly position: number;
  /** Where the culprit begins, when that is before `position`. */
  readonly start?: number | undefined;
}

const CONTEXT = 60;

function excerpt({ dql, position, start = position }: QueryPlace): string {
  const lineStart = position === 0 ? 0 : dql.lastIndexOf('\n', position - 1) + 1;
  const lineBreak = dql.indexOf('\n', position);
  const lineEnd = lineBreak === -1 ? dql.length : lineBreak;
  const from = Math.max(lineStart, position - CONTEXT * 2);
  const to = Math.min(lineEnd, position + CONTEXT);
  const before = (from > lineStart ? '…' : '') + dql.slice(from, position);
  const after = dql.slice(position, to).trimEnd() + (to < lineEnd ? '…' : '');
  const underlined = position - Math.max(start, from);
  const caret = `${' '.repeat(before.length - underlined)}${'~'.repeat(underlined)}^`;
  const line = dql.slice(0, lineStart).split('\n').length;
  const column = `column ${position - lineStart + 1}`;
  const heading = dql.includes('\n') ? `At line ${line}, ${column}:` : `At ${column}:`;
  return `${heading}\n    ${(before + after).replaceAll('\t', ' ')}\n    ${caret}`;
}

/** A query that is wrong, is given wrong parameters, or has not the result that was asked for. */
export class QueryError extends PartitaError<QueryErrorCode> {
  /** The offset in the query, from 0, when the error is about one place. */
  readonly position: number | undefined;

  constructor(code: QueryErrorCode, message: string, place?: QueryPlace, options?: ErrorOptions) {
    super(code, place === undefined ? message : `${message} ${excerpt(place)}`, options);
    this.position = place?.position;
  }
}
