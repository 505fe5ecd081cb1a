import { stringifySetCookie } from 'cookie';
import { messageOf } from '../../support/index.ts';
import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';

export interface CookieOptions {
  /** Seconds to live. With neither this nor `expires`, the cookie ends with the browser session. */
  maxAge?: number | undefined;
  expires?: Date | undefined;
  /** By default `/`. */
  path?: string | undefined;
  domain?: string | undefined;
  /** By default, whether the request came over HTTPS. */
  secure?: boolean | undefined;
  /** By default true. */
  httpOnly?: boolean | undefined;
  /** By default `lax`. */
  sameSite?: 'lax' | 'strict' | 'none' | undefined;
  partitioned?: boolean | undefined;
}

/** A cookie that a response sets. */
export interface Cookie extends Readonly<CookieOptions> {
  readonly name: string;
  readonly value: string;
}

/** Browsers drop a cookie whose name and value are longer. */
const MAX_BYTES = 4096;

/** Writes the `Set-Cookie` header. */
export function serializeCookie(cookie: Cookie, isHttps: boolean): string {
  const { name, path = '/', httpOnly = true, sameSite = 'lax' } = cookie;
  // Browsers accept these kinds only when they are secure.
  const mustBeSecure = sameSite === 'none' || cookie.partitioned === true || /^__(?:Host|Secure)-/.test(name);
  let header: string;
  try {
    header = stringifySetCookie({
      ...cookie,
      path,
      httpOnly,
      sameSite,
      secure: cookie.secure ?? (isHttps || mustBeSecure),
    });
  } catch (cause) {
    throw invalidArgument(`Cannot set the cookie ${quoted(name)}: ${quoted(messageOf(cause))}.`, cause);
  }
  if ((header.split(';', 1)[0] ?? '').length - 1 > MAX_BYTES) {
    throw invalidArgument(
      `The cookie ${quoted(name)} is past the ${MAX_BYTES} bytes that browsers keep. Use the session.`,
    );
  }
  return header;
}
