import { IncomingMessage, type ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { parseCookie } from 'cookie';
import type { MaybePromise } from '../../support/index.ts';
import { HttpFoundationError, quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import { formatOf } from '../headers/formats.ts';
import { acceptedValues, chooseLanguage, toLocale } from '../headers/negotiation.ts';
import type { FileBag } from '../input/FileBag.ts';
import { InputBag } from '../input/InputBag.ts';
import { encodeFields, normalizeQueryString, parseUrlEncoded } from '../input/urlEncoding.ts';
import { negotiator } from '../libraries.ts';
import type { Session } from '../session/Session.ts';
import { AttributeBag } from './AttributeBag.ts';
import { ABSOLUTE_URL, createMessage, lowerCaseKeys, type RequestInit } from './createMessage.ts';
import { Exchange } from './Exchange.ts';
import { RequestHeaders } from './RequestHeaders.ts';
import { RequestOptions } from './RequestOptions.ts';

/** What differs in a duplicate. */
export interface RequestChanges {
  /** Replaces the attributes. */
  attributes?: Readonly<Record<string, unknown>> | undefined;
  /** Replaces the query: fields, or a query string. */
  query?: string | Readonly<Record<string, unknown>> | undefined;
  method?: string | undefined;
  pathInfo?: string | undefined;
  /** Sets these headers, and removes those that are undefined. */
  headers?: Readonly<Record<string, string | undefined>> | undefined;
}

const DEFAULT_OPTIONS = new RequestOptions();
const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE']);

/** An HTTP request. Nothing is parsed until it is asked for. */
export class Request {
  readonly attributes = new AttributeBag();
  /** The method on the wire, before any override. */
  readonly realMethod: string;
  /** The path below `basePath`, still percent-encoded. */
  readonly pathInfo: string;
  /** The query string as it was sent, without the `?`. */
  readonly rawQueryString: string;
  private readonly mountPath: string;
  private knownMethod: string | undefined = undefined;
  private knownHeaders: RequestHeaders | undefined = undefined;
  private knownQuery: InputBag | undefined = undefined;
  private knownCookies: InputBag | undefined = undefined;
  private chosenLocale: string | undefined = undefined;
  private chosenFormat: string | undefined = undefined;
  private inherited: { locale: string; format: string | undefined } | undefined = undefined;

  private constructor(
    /** @internal */
    readonly exchange: Exchange,
    method: string,
    url: string,
    mountPath: string,
  ) {
    const target = url[0] === '/' && !url.includes('#') ? url : toOriginForm(url);
    const mark = target.indexOf('?');
    this.realMethod = method;
    this.pathInfo = mark < 0 ? target : target.slice(0, mark);
    this.rawQueryString = mark < 0 ? '' : target.slice(mark + 1);
    this.mountPath = mountPath;
  }

  /** Wraps a request of Node or Express. The response is watched to learn that the client has left. */
  static fromNode(message: IncomingMessage, response: ServerResponse, options = DEFAULT_OPTIONS): Request {
    return Request.of(new Exchange(message, response, options));
  }

  /** Makes a request in memory, from a path or an absolute URL. */
  static create(url: string, init: RequestInit = {}): Request {
    const request = Request.of(new Exchange(createMessage(url, init), undefined, init.options ?? DEFAULT_OPTIONS));
    const { attributes = {}, session } = init;
    request.attributes.add(attributes);
    request.exchange.session = session;
    request.exchange.openSession = session && (() => session);
    return request;
  }

  private static of(exchange: Exchange): Request {
    const { method = 'GET', url = '/', baseUrl = '' } = exchange.message;
    return new Request(exchange, method, url, baseUrl);
  }

  /** A copy for a sub-request. It shares the client, the body and the session, and inherits locale and format. */
  duplicate(changes: RequestChanges = {}): Request {
    const { query = this.rawQueryString, pathInfo = this.pathInfo, method, headers } = changes;
    const queryString = typeof query === 'string' ? query : encodeFields(Object.entries(query));
    const url = queryString === '' ? pathInfo : `${pathInfo}?${queryString}`;
    const copy = new Request(this.exchange, method?.toUpperCase() ?? this.realMethod, url, this.mountPath);
    copy.attributes.add(changes.attributes ?? this.attributes.all());
    copy.knownMethod = method?.toUpperCase() ?? this.knownMethod;
    copy.knownHeaders = headers
      ? new RequestHeaders({ ...this.headers.all(), ...lowerCaseKeys(headers) })
      : this.knownHeaders;
    copy.inherited = { locale: this.locale, format: this.format };
    return copy;
  }

  /** Settles what routing needs: refuses an untrusted host, and reads `_method`. It waits only for a posted form. */
  prepare(): MaybePromise<void> {
    const { exchange } = this;
    if (exchange.options.trustedHosts.length > 0) {
      void exchange.origin.host;
    }
    const mayOverride = this.realMethod === 'POST' && exchange.options.methodOverride;
    if (mayOverride && exchange.body.isForm && !this.headers.get('x-http-method-override')) {
      return this.form().then((form) => void this.overrideMethod(form.all()['_method']));
    }
    return undefined;
  }

  /** The method in upper case. A POST can override it by `X-HTTP-Method-Override` or, if enabled, `_method`. */
  get method(): string {
    if (this.realMethod !== 'POST') {
      return this.realMethod;
    }
    return this.knownMethod ?? this.overrideMethod(this.headers.get('x-http-method-override') || undefined);
  }

  /** Whether the method only reads: GET, HEAD, OPTIONS or TRACE. */
  get isMethodSafe(): boolean {
    return SAFE_METHODS.has(this.method);
  }

  /** Whether the method is GET or HEAD. */
  get isMethodCacheable(): boolean {
    return this.method === 'GET' || this.method === 'HEAD';
  }

  get headers(): RequestHeaders {
    return (this.knownHeaders ??= new RequestHeaders(this.exchange.message.headers));
  }

  get query(): InputBag {
    return (this.knownQuery ??= new InputBag(parseUrlEncoded(this.rawQueryString, this.options.limits).toObject()));
  }

  get cookies(): InputBag {
    return (this.knownCookies ??= new InputBag(parseCookie(this.headers.get('cookie', ''))));
  }

  /** The visitor's session. It starts only when it is read or written. */
  get session(): Session {
    const { exchange } = this;
    if (exchange.openSession === undefined) {
      throw new HttpFoundationError(
        'no_session',
        'This request has no session. Turn on "framework.session", or pass the request to SessionManager.attach().',
      );
    }
    return (exchange.session ??= exchange.openSession(this));
  }

  /** Whether `session` is available. */
  get hasSession(): boolean {
    return this.exchange.openSession !== undefined;
  }

  /** Whether the session has been read or written, which makes the response private. */
  get hasUsedSession(): boolean {
    return this.exchange.session?.state.isUsed ?? false;
  }

  get options(): RequestOptions {
    return this.exchange.options;
  }

  /** Node's request. A request made in memory has none. */
  get raw(): IncomingMessage | undefined {
    return this.exchange.message instanceof IncomingMessage ? this.exchange.message : undefined;
  }

  /** What the logs and the response's `X-Request-Id` call this request: a UUID, or the id that a trusted proxy gave it. */
  get id(): string {
    return this.exchange.id;
  }

  /** Aborts when the client leaves before the response is complete, or the request times out. */
  get signal(): AbortSignal {
    return this.exchange.signal;
  }

  get isSecure(): boolean {
    return this.exchange.origin.isSecure;
  }

  get scheme(): 'http' | 'https' {
    return this.isSecure ? 'https' : 'http';
  }

  /** The host name, in lower case and without the port. One that is malformed or untrusted is a 400. */
  get host(): string {
    return this.exchange.origin.host;
  }

  get port(): number {
    return this.exchange.origin.port;
  }

  /** The host, with the port unless that is the scheme's own. */
  get httpHost(): string {
    const { host, port, defaultPort } = this.exchange.origin;
    return port === defaultPort ? host : `${host}:${port}`;
  }

  /** The scheme and the host: `https://example.com:8443`. */
  get origin(): string {
    return `${this.scheme}://${this.httpHost}`;
  }

  /** What stands before `pathInfo` in the client's URL: a trusted `X-Forwarded-Prefix` and the Express mount path. */
  get basePath(): string {
    return this.options.trustedHeaders.has('x-forwarded-prefix')
      ? this.exchange.origin.prefix + this.mountPath
      : this.mountPath;
  }

  /** The query string, sorted and uniformly encoded. */
  get queryString(): string {
    return normalizeQueryString(this.rawQueryString, this.options.limits);
  }

  /** The path and the query, as the client sent them. */
  get requestUri(): string {
    return this.basePath + this.pathInfo + (this.rawQueryString && `?${this.rawQueryString}`);
  }

  /** The absolute URL, with the sorted query. */
  get uri(): string {
    const { queryString } = this;
    return this.origin + this.basePath + this.pathInfo + (queryString && `?${queryString}`);
  }

  /** The nearest address that is not a trusted proxy. */
  get clientIp(): string | undefined {
    return this.clientIps[0];
  }

  /** The forwarded addresses, nearest first. The client can have made up all but the first. */
  get clientIps(): string[] {
    return this.exchange.origin.clientIps;
  }

  get isFromTrustedProxy(): boolean {
    return this.exchange.origin.isFromTrustedProxy;
  }

  get isXmlHttpRequest(): boolean {
    return this.headers.get('x-requested-with') === 'XMLHttpRequest';
  }

  /** The locale that was set, or else the route's `_locale`, or else the default. */
  get locale(): string {
    const locale = this.chosenLocale ?? this.attributes.get<string>('_locale');
    return locale ?? this.inherited?.locale ?? this.options.defaultLocale;
  }

  set locale(locale: string) {
    this.chosenLocale = locale;
  }

  /** The format to answer in: the one that was set, or else the route's `_format`. */
  get format(): string | undefined {
    return this.chosenFormat ?? this.attributes.get<string>('_format') ?? this.inherited?.format;
  }

  set format(format: string | undefined) {
    this.chosenFormat = format;
    this.inherited &&= { locale: this.inherited.locale, format };
  }

  /** The format of the body, such as `json` or `form`. */
  get contentFormat(): string | undefined {
    return formatOf(this.headers.get('content-type', ''));
  }

  /** The locales of `Accept-Language`, best first: `['pt_BR', 'en']`. */
  get languages(): string[] {
    return acceptedValues(this.headers.get('accept-language')).map(toLocale);
  }

  /** The media types of `Accept`, best first. */
  get acceptableContentTypes(): string[] {
    return acceptedValues(this.headers.get('accept'));
  }

  /** The offered locale that suits the client best, or else the first. With no offer, the client's favourite. */
  getPreferredLanguage(offered: readonly string[] = []): string | undefined {
    return offered.length === 0 ? this.languages[0] : chooseLanguage(this.headers.get('accept-language'), offered);
  }

  /** `format`, or else the best known format in `Accept`, or else the fallback. */
  getPreferredFormat(fallback = 'html'): string {
    return this.format ?? this.acceptableContentTypes.map(formatOf).find(Boolean) ?? fallback;
  }

  /** The offered media type that suits `Accept` best, wildcards included, or undefined when none is acceptable. */
  negotiate<Type extends string>(offered: readonly Type[]): Type | undefined {
    const Negotiator = negotiator();
    return new Negotiator({ headers: this.headers.all() }).mediaType([...offered]) as Type | undefined;
  }

  /** The bytes of the body. */
  buffer(): Promise<Buffer> {
    return this.exchange.body.buffer();
  }

  /** The body as text. */
  text(): Promise<string> {
    return this.exchange.body.text();
  }

  /** The body as JSON. Malformed JSON is a 400. */
  json(): Promise<unknown> {
    return this.exchange.body.json();
  }

  /** The fields of a URL-encoded or multipart form. Any other body has none. */
  async form(): Promise<InputBag> {
    return (await this.exchange.body.form()).fields;
  }

  /** The uploads of a multipart form. */
  async files(): Promise<FileBag> {
    return (await this.exchange.body.form()).files;
  }

  /** The fields of a JSON object or of a form, whichever was sent. */
  payload(): Promise<InputBag> {
    return this.exchange.body.payload();
  }

  /** The body as a stream, with no limit on its size. It can be read once. */
  stream(): Readable {
    return this.exchange.body.stream();
  }

  private overrideMethod(given: unknown): string {
    this.knownMethod = 'POST';
    const method = given ?? (this.options.methodOverride ? this.query.all()['_method'] : undefined);
    if (typeof method !== 'string') {
      return 'POST';
    }
    if (!/^[a-z]+$/i.test(method)) {
      throw new BadRequestHttpError(`The method override ${quoted(method)} is not the name of a method.`);
    }
    return (this.knownMethod = method.toUpperCase());
  }
}

/** Reduces any request target to a path and a query. */
function toOriginForm(url: string): string {
  const target = url.replace(ABSOLUTE_URL, '').split('#', 1)[0] ?? '';
  return target.startsWith('/') ? target : `/${target}`;
}
