import { type OutgoingHttpHeaders, type ServerResponse, STATUS_CODES } from 'node:http';
import type { MaybePromise } from '../../support/index.ts';
import { invalidArgument } from '../errors/HttpFoundationError.ts';
import { mimeTypeOf } from '../headers/formats.ts';
import { splitHeader } from '../headers/syntax.ts';
import type { Request } from '../request/Request.ts';
import { type CacheOptions, checkCacheOptions, DIRECTIVES } from './CacheOptions.ts';
import { type HeaderValues, NOT_CACHED, ResponseHeaders } from './ResponseHeaders.ts';
import { writeHead } from './writeHead.ts';

const HTML = 'text/html; charset=UTF-8';
const CACHEABLE_STATUSES = new Set([200, 203, 300, 301, 302, 404, 410]);
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const ABOUT_THE_BODY = [
  'allow',
  'content-encoding',
  'content-language',
  'content-length',
  'content-md5',
  'content-range',
  'content-type',
  'last-modified',
];

/** An HTTP response with its whole body in memory. */
export class Response {
  /** The body. It is empty in a response that streams. */
  content: string | Uint8Array;
  /** The `Content-Type` for as long as nobody has asked for `headers`: most responses never need that object. */
  private contentType: string | undefined;
  private knownHeaders: ResponseHeaders | undefined = undefined;
  private code = 200;
  private isForHead = false;

  constructor(content: string | Uint8Array = '', status = 200, headers?: HeaderValues) {
    if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
      throw invalidArgument(
        'The content of a Response is a string or bytes. For data, use a JsonResponse; await a promise first.',
      );
    }
    this.content = content;
    this.contentType = this.defaultContentType();
    this.status = status;
    if (headers !== undefined) {
      this.headers.add(headers);
    }
  }

  get status(): number {
    return this.code;
  }

  set status(status: number) {
    if (!Number.isInteger(status) || status < 100 || status > 599) {
      throw invalidArgument(`An HTTP status is a number from 100 to 599, not ${JSON.stringify(status)}.`);
    }
    this.code = status;
  }

  get statusText(): string {
    return STATUS_CODES[this.code] ?? '';
  }

  get headers(): ResponseHeaders {
    if (this.knownHeaders === undefined) {
      this.knownHeaders = new ResponseHeaders();
      if (this.contentType !== undefined) {
        this.knownHeaders.set('content-type', this.contentType);
      }
    }
    return this.knownHeaders;
  }

  /** Whether the status is 2xx. */
  get isSuccessful(): boolean {
    return this.code >= 200 && this.code < 300;
  }

  /** Whether the status sends the client elsewhere. */
  get isRedirect(): boolean {
    return REDIRECT_STATUSES.has(this.code);
  }

  /** Whether the body is produced while it is sent, and so is not in `content`. */
  get isStreamed(): boolean {
    return false;
  }

  /** Sets cache headers, and leaves the others as they are. */
  setCache(options: CacheOptions): this {
    checkCacheOptions(options);
    for (const [option, directive] of DIRECTIVES) {
      if (options[option] !== undefined) {
        this.headers.setCacheDirective(directive, options[option]);
      }
    }
    if (options.etag !== undefined) {
      this.setEtag(options.etag);
    }
    if (options.lastModified !== undefined) {
      this.lastModified = options.lastModified;
    }
    const byDefault = options.sharedMaxAge === undefined ? undefined : true;
    const isPublic = options.private === undefined ? (options.public ?? byDefault) : !options.private;
    if (isPublic !== undefined) {
      this.headers.setCacheDirective('public', isPublic);
      this.headers.setCacheDirective('private', !isPublic);
    }
    return this;
  }

  /** Lets shared caches keep the response. */
  setPublic(): this {
    return this.setCache({ public: true });
  }

  /** Lets only the client's own cache keep the response. */
  setPrivate(): this {
    return this.setCache({ private: true });
  }

  setMaxAge(seconds: number): this {
    return this.setCache({ maxAge: seconds });
  }

  /** Sets the lifetime in shared caches, and makes the response public. */
  setSharedMaxAge(seconds: number): this {
    return this.setCache({ sharedMaxAge: seconds });
  }

  /** Sets the `ETag`, and adds the quotes if it has none. */
  setEtag(tag: string, weak = false): this {
    const etag = /^(?:W\/)?"/.test(tag) ? tag : `"${tag}"`;
    this.headers.set('etag', weak && !etag.startsWith('W/') ? `W/${etag}` : etag);
    return this;
  }

  get etag(): string | undefined {
    return this.headers.get('etag');
  }

  get lastModified(): Date | undefined {
    return this.headers.getDate('last-modified');
  }

  set lastModified(date: Date | undefined) {
    this.setDate('last-modified', date);
  }

  get expires(): Date | undefined {
    return this.headers.getDate('expires');
  }

  set expires(date: Date | undefined) {
    this.setDate('expires', date);
  }

  /** The request headers that the response depends on. */
  get vary(): string[] {
    return this.headers.get('vary')?.match(/[^\s,]+/g) ?? [];
  }

  set vary(names: string | readonly string[]) {
    this.headers.set('vary', names);
  }

  /** Seconds since the response was made, by `Age` or else `Date`. */
  get age(): number {
    const age = this.headers.get('age');
    const date = this.headers.getDate('date');
    return age === undefined ? (date ? secondsBetween(date, new Date()) : 0) : Number.parseInt(age) || 0;
  }

  /** The lifetime in a shared cache: `s-maxage`, or else `max-age`, or else by `Expires`. */
  get maxAge(): number | undefined {
    const { headers } = this;
    const directive = headers.getCacheDirective('s-maxage') ?? headers.getCacheDirective('max-age');
    if (directive !== undefined) {
      return Number.parseInt(String(directive)) || 0;
    }
    // An Expires that is not a date means "already".
    return headers.has('expires')
      ? secondsBetween(headers.getDate('date') ?? new Date(), this.expires ?? new Date(0))
      : undefined;
  }

  /** Seconds until the response is stale. */
  get ttl(): number | undefined {
    const { maxAge } = this;
    return maxAge === undefined ? undefined : Math.max(maxAge - this.age, 0);
  }

  get isFresh(): boolean {
    return (this.ttl ?? 0) > 0;
  }

  /** Whether the status and the cache headers let a shared cache keep the response. */
  get isCacheable(): boolean {
    const { headers } = this;
    const isForbidden = headers.getCacheDirective('no-store') ?? headers.getCacheDirective('private');
    const canValidate = headers.has('etag') || headers.has('last-modified');
    return CACHEABLE_STATUSES.has(this.code) && isForbidden === undefined && (canValidate || this.isFresh);
  }

  /** Makes a fresh response stale. */
  expire(): this {
    if (this.isFresh) {
      this.headers.set('age', this.maxAge ?? 0);
      this.headers.remove('expires');
    }
    return this;
  }

  /** Whether the client's copy is current, by `ETag` or else `Last-Modified`. If so, this becomes a 304. */
  isNotModified(request: Request): boolean {
    if (!request.isMethodCacheable) {
      return false;
    }
    const { etag, lastModified } = this;
    const tags = splitHeader(request.headers.get('if-none-match', ''), ',');
    const since = request.headers.getDate('if-modified-since');
    const isCurrent =
      tags.length > 0 && etag !== undefined
        ? tags.some((tag) => tag === '*' || tag.replace(/^W\//, '') === etag.replace(/^W\//, ''))
        : since !== undefined && lastModified !== undefined && since >= lastModified;
    if (isCurrent) {
      this.setNotModified();
    }
    return isCurrent;
  }

  /** Turns the response into a 304. */
  setNotModified(): this {
    // The default policy depends on Last-Modified, and a 304 must repeat the policy of the 200.
    if (!this.headers.hasCachePolicy && this.headers.has('last-modified')) {
      this.headers.keepDefaultPolicy();
    }
    this.code = 304;
    this.content = '';
    ABOUT_THE_BODY.forEach((name) => this.headers.remove(name));
    return this;
  }

  /** Fits the response to the request: content type, charset, HEAD, and secure cookies. */
  prepare(request: Request): this {
    const headers = this.knownHeaders;
    this.isForHead = request.realMethod === 'HEAD';
    if (this.isEmpty) {
      this.content = '';
      this.headers.remove('content-type');
      this.headers.remove('content-length');
    } else if (headers === undefined) {
      this.contentType ??= contentTypeFor(request);
    } else {
      headers.set('content-type', withCharset(headers.get('content-type') ?? contentTypeFor(request)));
      if (headers.has('transfer-encoding')) {
        headers.remove('content-length');
      }
    }
    if (headers !== undefined && headers.cookies.length > 0) {
      headers.isHttps = request.isSecure;
    }
    return this;
  }

  /** Writes the response to Node's. A streamed one gives a promise, which settles when it ends or the client leaves. */
  send(target: ServerResponse): MaybePromise<void> {
    target.end(this.begin(target));
  }

  /** @internal The first half of `send`: sets the head of Node's response, and gives the body that ends it. */
  begin(target: ServerResponse): string | Uint8Array | undefined {
    const { content } = this;
    const length = typeof content === 'string' ? Buffer.byteLength(content) : content.byteLength;
    // Not `isForHead`: one response object may be answering several requests.
    const isHead = target.req.method === 'HEAD';
    this.sendHead(target, isHead && length === 0 ? undefined : length);
    return isHead || this.isEmpty ? undefined : content;
  }

  /** The body that would be sent. A streamed body can be read once. */
  async buffer(): Promise<Buffer> {
    return Buffer.from(this.hasBody ? this.content : '');
  }

  /** The body that would be sent, as text. */
  async text(): Promise<string> {
    return (await this.buffer()).toString();
  }

  /** A copy with headers of its own. */
  clone(): this {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this) as object) as this, this);
    copy.knownHeaders = this.knownHeaders?.clone();
    return copy;
  }

  /** The type of this kind of response. Without one, `prepare` takes it from the request's format. */
  protected defaultContentType(): string | undefined {
    return undefined;
  }

  /** @internal False for HEAD, and for a status that has no body. */
  protected get hasBody(): boolean {
    return !this.isForHead && !this.isEmpty;
  }

  /** @internal Writes the status and the headers, with the length of the body if it is known. */
  protected sendHead(target: ServerResponse, length?: number): void {
    const known = this.knownHeaders;
    const headers: OutgoingHttpHeaders = known?.all() ?? {
      'content-type': this.contentType ?? HTML,
      'cache-control': NOT_CACHED,
    };
    if (length !== undefined && !this.isEmpty && headers['transfer-encoding'] === undefined) {
      headers['content-length'] = length;
    }
    writeHead(target, this.code, headers, known?.hasCachePolicy ?? false);
  }

  /** @internal Whether the status is one that has no body. */
  protected get isEmpty(): boolean {
    return this.code < 200 || this.code === 204 || this.code === 304;
  }

  private setDate(name: string, date: Date | undefined): void {
    if (date === undefined) {
      this.headers.remove(name);
    } else if (Number.isNaN(date.getTime())) {
      throw invalidArgument(`The header "${name}" was given an invalid date.`);
    } else {
      this.headers.set(name, date.toUTCString());
    }
  }
}

function contentTypeFor({ format }: Request): string {
  return format === undefined ? HTML : withCharset(mimeTypeOf(format) ?? HTML);
}

function withCharset(type: string): string {
  return /^text\//i.test(type) && !/charset/i.test(type) ? `${type}; charset=UTF-8` : type;
}

function secondsBetween(start: Date, end: Date): number {
  return Math.max(Math.floor(end.getTime() / 1000) - Math.floor(start.getTime() / 1000), 0);
}
