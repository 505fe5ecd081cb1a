import { type CheerioAPI, load } from 'cheerio';
import type { Request, Response, ResponseHeaders } from '../../http-foundation/index.ts';
import type { Profile, Profiler } from '../../profiler/index.ts';
import { serviceOf } from '../serviceOf.ts';
import { TestingError } from '../TestingError.ts';
import { describePage } from './describePage.ts';
import { type Elements, textOf } from './elements.ts';
import type { Exchange } from './exchange.ts';

/** The answer to a request of the client. */
export class BrowserPage {
  /** The request as the application saw it. */
  readonly request: Request;
  readonly response: Response;
  /** What the application threw, if this is an error page or a redirect to the login. */
  readonly error: unknown;
  /** The body, also of a streamed response. */
  readonly bytes: Buffer;
  private document: CheerioAPI | undefined;

  /** @param redirects The answers that led here, oldest first. */
  constructor(
    readonly url: URL,
    private readonly exchange: Exchange,
    readonly redirects: readonly BrowserPage[],
  ) {
    this.request = exchange.request;
    this.response = exchange.response;
    this.error = exchange.error;
    this.bytes = exchange.bytes;
  }

  get status(): number {
    return this.response.status;
  }

  get headers(): ResponseHeaders {
    return this.response.headers;
  }

  /** The body as text, in the charset that the response names. */
  get body(): string {
    const charset = /charset="?([\w-]+)/i.exec(this.headers.get('content-type') ?? '')?.[1];
    return new TextDecoder(charset).decode(this.bytes);
  }

  /** The document, parsed by cheerio: `page.$('a.next').attr('href')`. */
  get $(): CheerioAPI {
    const xml = /^[^;]*[/+]xml\b/.test(this.headers.get('content-type') ?? '');
    return (this.document ??= load(this.body, xml ? { xml } : { scriptingEnabled: false }));
  }

  /** Where a redirect leads. */
  get location(): URL | undefined {
    const location = this.response.isRedirect ? this.headers.get('location') : undefined;
    return location === undefined ? undefined : new URL(location, this.url);
  }

  json<T = unknown>(): T {
    try {
      return JSON.parse(this.body) as T;
    } catch (cause) {
      throw new TestingError('not_json', `The body is not JSON.\n\n${describePage(this)}`, { cause });
    }
  }

  /** The text of the first element that matches, with its white space collapsed. */
  text(selector = 'body'): string {
    return textOf(this.find(selector).first());
  }

  /** The text of each element that matches. */
  texts(selector: string): string[] {
    return this.$(selector)
      .toArray()
      .map((element) => textOf(this.$(element) as Elements));
  }

  /** What the profiler recorded of this request. */
  async profile(): Promise<Profile> {
    const remedy = 'Register WebProfilerBundle in this environment, and turn the profiler on.';
    const profiler = await serviceOf<Profiler>(this.exchange.kernel, 'profiler', remedy);
    const token = this.headers.get('x-debug-token');
    const profile = token === undefined ? undefined : await profiler.loadProfile(token);
    if (!profile) {
      throw new TestingError('no_profile', `The profiler has kept nothing of ${this.url.pathname}. ${remedy}`);
    }
    return profile;
  }

  /** @internal The elements that match, of which there must be one at least. */
  find(selector: string): Elements {
    const elements = this.$(selector) as Elements;
    if (elements.length === 0) {
      throw new TestingError('element_not_found', `Nothing matches "${selector}".\n\n${describePage(this)}`);
    }
    return elements;
  }

  /** @internal The URL that a link or an action stands for. */
  resolve(reference: string): URL {
    return new URL(reference, new URL(this.$('base[href]').attr('href') ?? '', this.url));
  }
}
