import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';
import { parseHttpDate, parseParameters, quote, splitHeader } from '../headers/syntax.ts';
import { type Cookie, type CookieOptions, serializeCookie } from './Cookie.ts';

type HeaderValue = string | number | readonly string[];

/** Headers by name. A list gives a header several times. */
export type HeaderValues = Readonly<Record<string, HeaderValue>>;

export const NOT_CACHED = 'no-cache, private';

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const FORBIDDEN_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** The headers of a response, by names in any case. `Cache-Control` is private unless it is told otherwise. */
export class ResponseHeaders {
  /** @internal Whether cookies are secure by default. */
  isHttps = false;
  private readonly values = new Map<string, readonly string[]>();
  private directives: Map<string, string | true> | undefined = undefined;
  private keptDefault: string | undefined = undefined;
  private cookieList: readonly Cookie[] = [];

  /** The value. Several are joined by commas. */
  get(name: string): string | undefined {
    const values = this.getAll(name);
    return values.length > 1 ? values.join(', ') : values[0];
  }

  getAll(name: string): readonly string[] {
    const key = name.toLowerCase();
    if (key === 'cache-control') {
      return [this.cacheControl()];
    }
    const values = this.values.get(key) ?? [];
    return key === 'set-cookie'
      ? [...values, ...this.cookieList.map((cookie) => serializeCookie(cookie, this.isHttps))]
      : values;
  }

  /** The value as a date, or undefined when it is not one. */
  getDate(name: string): Date | undefined {
    return parseHttpDate(this.get(name));
  }

  has(name: string): boolean {
    return this.getAll(name).length > 0;
  }

  /** Replaces a header. A line break in it is an error. */
  set(name: string, value: HeaderValue): void {
    const values = checked(name, value);
    const key = name.toLowerCase();
    this.remove(key);
    this.store(key, values);
  }

  /** Adds to a header. */
  append(name: string, value: HeaderValue): void {
    this.store(name.toLowerCase(), checked(name, value));
  }

  /** Sets several headers. */
  add(headers: HeaderValues): void {
    for (const [name, value] of Object.entries(headers)) {
      this.set(name, value);
    }
  }

  remove(name: string): void {
    const key = name.toLowerCase();
    this.values.delete(key);
    if (key === 'cache-control') {
      this.directives = undefined;
    } else if (key === 'set-cookie') {
      this.cookieList = [];
    }
  }

  /** Every header, by its name in lower case. `set-cookie` is always a list. */
  all(): Record<string, string | string[]> {
    const all: Record<string, string | string[]> = { 'cache-control': this.cacheControl() };
    for (const [name, values] of this.values) {
      all[name] = values.length > 1 ? [...values] : (values[0] ?? '');
    }
    if (this.cookieList.length > 0 || this.values.has('set-cookie')) {
      all['set-cookie'] = [...this.getAll('set-cookie')];
    }
    return all;
  }

  /** The cookies given to `setCookie` and `clearCookie`. */
  get cookies(): readonly Cookie[] {
    return this.cookieList;
  }

  /** Sets a cookie: by default HttpOnly, SameSite=Lax, and Secure on HTTPS. */
  setCookie(name: string, value: string, options: CookieOptions = {}): void {
    const cookie = { ...options, name, value, path: options.path ?? '/' };
    serializeCookie(cookie, false);
    const others = this.cookieList.filter(
      (other) => other.name !== name || other.path !== cookie.path || other.domain !== cookie.domain,
    );
    this.cookieList = [...others, cookie];
  }

  /** Tells the browser to forget a cookie. Give the path and the domain that it was set with. */
  clearCookie(name: string, options: CookieOptions = {}): void {
    this.setCookie(name, '', { ...options, maxAge: 0, expires: new Date(0) });
  }

  /** A directive of `Cache-Control` as it will be sent: its value, `true` if it has none, or undefined. */
  getCacheDirective(name: string): string | true | undefined {
    return parseParameters(splitHeader(this.cacheControl(), ',')).get(name.toLowerCase());
  }

  /** Sets a directive of `Cache-Control`; `false` removes it. */
  setCacheDirective(name: string, value: string | number | boolean = true): void {
    checked(name, String(value));
    if (value === false) {
      this.directives?.delete(name.toLowerCase());
    } else {
      (this.directives ??= new Map()).set(name.toLowerCase(), value === true || String(value));
    }
  }

  /** Whether `Cache-Control` was set, and is not just the default. */
  get hasCachePolicy(): boolean {
    return this.directives !== undefined && this.directives.size > 0;
  }

  /** @internal Stops the default `Cache-Control` from following the other headers. */
  keepDefaultPolicy(): void {
    this.keptDefault = this.cacheControl();
  }

  /** @internal */
  clone(): ResponseHeaders {
    const copy = new ResponseHeaders();
    this.values.forEach((values, name) => copy.values.set(name, values));
    copy.directives = this.directives && new Map(this.directives);
    copy.cookieList = this.cookieList;
    copy.keptDefault = this.keptDefault;
    copy.isHttps = this.isHttps;
    return copy;
  }

  private store(key: string, values: readonly string[]): void {
    if (key === 'cache-control') {
      const added = parseParameters(splitHeader(values.join(','), ','));
      this.directives = new Map([...(this.directives ?? []), ...added]);
    } else if (values.length > 0) {
      this.values.set(key, this.values.get(key)?.concat(values) ?? values);
    }
  }

  private cacheControl(): string {
    const { directives } = this;
    if (directives === undefined || directives.size === 0) {
      const isDated = this.values.has('last-modified') || this.values.has('expires');
      return this.keptDefault ?? (isDated ? 'private, must-revalidate' : NOT_CACHED);
    }
    const header = [...directives]
      .sort(([first], [second]) => (first < second ? -1 : 1))
      .map(([name, value]) => (value === true ? name : `${name}=${quote(value)}`))
      .join(', ');
    const saysWho = directives.has('public') || directives.has('private') || directives.has('s-maxage');
    return saysWho ? header : `${header}, private`;
  }
}

function checked(name: string, value: HeaderValue): string[] {
  if (!NAME.test(name) || name === '__proto__') {
    throw invalidArgument(`${quoted(name)} cannot be the name of a header.`);
  }
  if (value === undefined || value === null) {
    throw invalidArgument(`The header "${name}" has no value. To leave it out, use headers.remove().`);
  }
  const values = Array.isArray(value) ? value.map(String) : [String(value)];
  const bad = values.find((text) => FORBIDDEN_IN_VALUE.test(text));
  if (bad !== undefined) {
    throw invalidArgument(
      `The header "${name}" cannot hold ${quoted(bad)}: it has a line break, a control character or a ` +
        'character beyond Latin-1. Encode it, for instance with encodeURIComponent().',
    );
  }
  return values;
}
