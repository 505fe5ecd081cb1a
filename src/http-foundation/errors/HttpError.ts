import { STATUS_CODES } from 'node:http';
import { PartitaError } from '../../support/index.ts';

export interface HttpErrorOptions extends ErrorOptions {
  /** Headers for the error response. */
  headers?: Readonly<Record<string, string>>;
}

/** An error that is answered with its own status and headers. */
export class HttpError extends PartitaError<'http_error'> {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, message?: string, { headers = {}, ...options }: HttpErrorOptions = {}) {
    super('http_error', message ?? STATUS_CODES[status] ?? `HTTP ${status}`, options);
    this.status = status;
    this.headers = headers;
  }
}
