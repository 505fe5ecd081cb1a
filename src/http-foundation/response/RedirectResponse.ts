import { invalidArgument } from '../errors/HttpFoundationError.ts';
import { Response } from './Response.ts';
import type { HeaderValues } from './ResponseHeaders.ts';

/** Sends the client to another URL. Characters that a URL cannot hold are percent-encoded. */
export class RedirectResponse extends Response {
  constructor(url: string, status = 302, headers?: HeaderValues) {
    super('', status, headers);
    if (url === '') {
      throw invalidArgument('A redirect needs a URL, and was given an empty one.');
    }
    if (!this.isRedirect && status !== 201) {
      throw invalidArgument(`${status} is not the status of a redirect. Use 301, 302, 303, 307 or 308.`);
    }
    // Browsers read a backslash as a slash, which would make "/\host" another site.
    this.headers.set('location', url.toWellFormed().replace(/[^\x21-\x7e]+|["<>\\`]/g, encodeURIComponent));
  }

  get targetUrl(): string {
    return this.headers.get('location') ?? '';
  }
}
