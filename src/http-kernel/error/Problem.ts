import { STATUS_CODES } from 'node:http';
import { HttpError } from '../../http-foundation/index.ts';

/** What a client is told of an error, in the terms of RFC 9457. */
export interface Problem {
  readonly status: number;
  readonly title: string;
  /** The message of an `HttpError` below 500. No other error's message reaches a client in production. */
  readonly detail?: string | undefined;
  /** Further members, from the error's `problemDetails` property: a list of violations, for instance. */
  readonly [member: string]: unknown;
}

/** The status of an `HttpError`, or of an error from Express middleware that follows the `http-errors` convention. */
function statusOf(error: unknown): number | undefined {
  const { status, expose } = Object(error) as { status?: unknown; expose?: unknown };
  const isMeant = error instanceof HttpError || typeof expose === 'boolean';
  return isMeant && typeof status === 'number' && status >= 400 && status < 600 ? status : undefined;
}

export function problemOf(error: unknown): Problem {
  const status = statusOf(error) ?? 500;
  const title = STATUS_CODES[status] ?? 'Error';
  const { message, expose, problemDetails } = Object(error) as {
    message?: string;
    expose?: boolean;
    problemDetails?: object;
  };
  return status >= 500 || expose === false
    ? { status, title }
    : { ...problemDetails, status, title, detail: message === title ? undefined : message };
}
