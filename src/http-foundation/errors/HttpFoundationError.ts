import { PartitaError } from '../../support/index.ts';

/** A mistake in the application's use of requests, responses or sessions. A client's mistake is an `HttpError`. */
export class HttpFoundationError extends PartitaError<
  | 'invalid_argument'
  | 'body_consumed'
  | 'file_unreadable'
  | 'no_request'
  | 'no_session'
  | 'session_closed'
  | 'session_format'
  | 'session_store'
> {}

export function invalidArgument(message: string, cause?: unknown): HttpFoundationError {
  return new HttpFoundationError('invalid_argument', message, cause === undefined ? {} : { cause });
}

/** Quotes untrusted text for a message: on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
