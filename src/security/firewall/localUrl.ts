import type { Request } from '../../http-foundation/index.ts';

const MAX_LENGTH = 4096;

/**
 * A URL from a client as a path on this site, or undefined when it leads anywhere else.
 * Redirect to the result, and never to the text that was given.
 */
export function localUrl(request: Request, given: unknown): string | undefined {
  if (typeof given !== 'string' || given.length > MAX_LENGTH || !/^(\/|https?:\/\/)/i.test(given)) {
    return undefined;
  }
  // A Host header can be empty, or a name that no URL can have.
  const origin = URL.parse(request.origin)?.origin;
  const url = URL.parse(given, origin);
  // "/.//host" is a path of this site that a browser would read as another site once it is written out.
  return url !== null && url.origin === origin && !url.pathname.startsWith('//')
    ? url.pathname + url.search + url.hash
    : undefined;
}
