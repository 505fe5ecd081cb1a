import { parseSetCookie } from 'cookie';
import { decodeLeniently } from '../../support/index.ts';

interface StoredCookie {
  readonly name: string;
  /** As it travels. */
  readonly value: string;
  readonly domain: string;
  readonly isHostOnly: boolean;
  readonly path: string;
  readonly secure: boolean;
  readonly expires: number;
}

function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

function appliesTo({ domain, isHostOnly, path, secure }: StoredCookie, url: URL): boolean {
  return (
    (isHostOnly ? url.hostname === domain : isWithin(url.hostname, domain)) &&
    (url.pathname === path || url.pathname.startsWith(path.endsWith('/') ? path : `${path}/`)) &&
    (!secure || url.protocol === 'https:' || url.hostname === 'localhost')
  );
}

/** The cookies of a client. It keeps and sends them by domain, path, expiry and scheme, as a browser does. */
export class CookieJar {
  private cookies: StoredCookie[] = [];

  constructor(private readonly baseUrl: URL) {}

  /** The names of all cookies that have not expired. */
  get names(): string[] {
    return this.current.map(({ name }) => name);
  }

  get(name: string): string | undefined {
    const cookie = this.current.findLast((candidate) => candidate.name === name);
    return cookie && decodeLeniently(cookie.value);
  }

  /** Sets a cookie for the whole site. */
  set(name: string, value: string): void {
    this.store(`${name}=${encodeURIComponent(value)}; Path=/`, this.baseUrl);
  }

  delete(name: string): void {
    this.cookies = this.cookies.filter((cookie) => cookie.name !== name);
  }

  clear(): void {
    this.cookies = [];
  }

  /** Drops the cookies that have no lifetime, as closing the browser does. */
  clearSessionCookies(): void {
    this.cookies = this.cookies.filter(({ expires }) => expires !== Infinity);
  }

  /** @internal Takes a `Set-Cookie` header. */
  store(header: string, url: URL): void {
    const { name, value = '', maxAge, expires, secure = false, ...scope } = parseSetCookie(header, { decode: String });
    const domain = scope.domain?.replace(/^\./, '').toLowerCase() || url.hostname;
    const path = scope.path?.startsWith('/') ? scope.path : url.pathname.replace(/\/[^/]*$/, '') || '/';
    if (isWithin(url.hostname, domain)) {
      const end = maxAge === undefined ? (expires?.getTime() ?? Infinity) : Date.now() + maxAge * 1000;
      this.cookies = this.cookies
        .filter((other) => other.name !== name || other.domain !== domain || other.path !== path)
        .concat({ name, value, domain, isHostOnly: !scope.domain, path, secure, expires: end });
    }
  }

  /** @internal The `Cookie` header of a request, if it has any. */
  headersFor(url: URL): { cookie?: string } {
    const pairs = this.current
      .filter((cookie) => appliesTo(cookie, url))
      .sort((first, second) => second.path.length - first.path.length)
      .map(({ name, value }) => `${name}=${value}`);
    return pairs.length === 0 ? {} : { cookie: pairs.join('; ') };
  }

  private get current(): StoredCookie[] {
    return this.cookies.filter(({ expires }) => expires > Date.now());
  }
}
