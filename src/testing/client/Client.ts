import type { RequestInit } from '../../http-foundation/index.ts';
import type { Kernel } from '../../http-kernel/index.ts';
import type { UserInterface } from '../../security/index.ts';
import { TestingError } from '../TestingError.ts';
import { CookieJar } from './CookieJar.ts';
import { describePage } from './describePage.ts';
import { alternatives, each, namesOf } from './elements.ts';
import { encodeForm, type Entry, flatten, urlEncode } from './encodeForm.ts';
import { exchange } from './exchange.ts';
import { HtmlForm } from './HtmlForm.ts';
import { logIn } from './logIn.ts';
import { BrowserPage } from './BrowserPage.ts';

type Values = Readonly<Record<string, unknown>>;

export interface ClientOptions {
  /** By default `http://localhost`. */
  baseUrl?: string;
  /** Sent with every request. */
  headers?: Readonly<Record<string, string>>;
  /** By default the client follows redirects within the site. */
  followRedirects?: boolean;
  /** By default 127.0.0.1. */
  remoteAddress?: string;
}

export interface VisitOptions {
  headers?: Readonly<Record<string, string>>;
  followRedirects?: boolean;
}

export interface ClientRequestOptions extends VisitOptions {
  query?: Values;
  /** Fields, sent as a form. A `File` among them makes it multipart. */
  form?: Values;
  json?: unknown;
  body?: string | Uint8Array;
}

export interface ClickOptions extends VisitOptions {
  /** A selector of the part of the page to look in. */
  within?: string;
}

export interface SubmitOptions extends ClickOptions {
  /** Fields that are sent unchecked, as a script or a forged request would. They replace those of the same name. */
  extra?: Values;
}

const MAX_REDIRECTS = 20;

/** A browser without JavaScript. It talks to the kernel in memory, and each request has a scope of its own. */
export class Client {
  readonly cookies: CookieJar;
  private readonly baseUrl: URL;
  private last: { page: BrowserPage; init: RequestInit } | undefined;

  constructor(
    private readonly kernel: Kernel | (() => Promise<Kernel>),
    private readonly options: ClientOptions = {},
  ) {
    this.baseUrl = new URL(options.baseUrl ?? 'http://localhost');
    this.cookies = new CookieJar(this.baseUrl);
  }

  /** The answer to the last request. */
  get page(): BrowserPage {
    if (this.last === undefined) {
      throw new TestingError('no_page', 'The client has no page yet. Call "await client.get(path)" first.');
    }
    return this.last.page;
  }

  get(url: string | URL, options?: ClientRequestOptions): Promise<BrowserPage> {
    return this.request('GET', url, options);
  }

  post(url: string | URL, options?: ClientRequestOptions): Promise<BrowserPage> {
    return this.request('POST', url, options);
  }

  put(url: string | URL, options?: ClientRequestOptions): Promise<BrowserPage> {
    return this.request('PUT', url, options);
  }

  patch(url: string | URL, options?: ClientRequestOptions): Promise<BrowserPage> {
    return this.request('PATCH', url, options);
  }

  delete(url: string | URL, options?: ClientRequestOptions): Promise<BrowserPage> {
    return this.request('DELETE', url, options);
  }

  async request(method: string, url: string | URL, options: ClientRequestOptions = {}): Promise<BrowserPage> {
    const { query = {}, form, json, body, headers, followRedirects } = options;
    const target = new URL(url, this.baseUrl);
    target.search = [target.search.slice(1), urlEncode(flatten(query))].filter(Boolean).join('&');
    if (form !== undefined) {
      const entries = flatten(form);
      const isMultipart = entries.some(([, value]) => value instanceof File);
      return this.sendForm(method, target, entries, isMultipart, options);
    }
    return this.visit(target, { method, json, body, headers }, followRedirects);
  }

  /** Follows the first link with that text, `alt`, `aria-label` or `title`. */
  async clickLink(text: string | RegExp, { within = ':root', ...options }: ClickOptions = {}): Promise<BrowserPage> {
    const { page } = this;
    const links = each(page.find(within).find('a[href]').addBack('a[href]') as ReturnType<BrowserPage['find']>);
    const fits = (name: string): boolean => (typeof text === 'string' ? name === text : name.search(text) >= 0);
    const link = links.find((candidate) => namesOf(candidate).some(fits));
    if (link === undefined) {
      const others = alternatives(String(text), links.flatMap(namesOf));
      throw new TestingError('element_not_found', `There is no link "${text}".${others}\n\n${describePage(page)}`);
    }
    return this.get(page.resolve(link.attr('href')!), {
      ...options,
      headers: { referer: page.url.href, ...options.headers },
    });
  }

  /**
   * Fills a form of the page and clicks a button. Fields that are not named keep their values.
   * @param button The text, name or id of the button, or a selector of it or of the form.
   * @param values By the name or the label of each field.
   */
  async submitForm(button: string, values: Values = {}, options: SubmitOptions = {}): Promise<BrowserPage> {
    const { page } = this;
    const form = HtmlForm.find(page, button, options.within);
    await form.fill(values);
    const extra = flatten(options.extra ?? {});
    const entries = [...form.entries.filter(([name]) => !extra.some(([other]) => other === name)), ...extra];
    const { url, method } = form;
    const headers = {
      referer: page.url.href,
      ...(method === 'POST' && { origin: page.url.origin }),
      ...options.headers,
    };
    if (method === 'GET') {
      url.search = urlEncode(entries);
      return this.visit(url, { method, headers }, options.followRedirects);
    }
    return this.sendForm(method, url, entries, form.isMultipart, { ...options, headers });
  }

  /** Follows the redirect that the last request was answered with, one step. */
  async followRedirect(): Promise<BrowserPage> {
    const { page } = this;
    if (page.location === undefined) {
      throw new TestingError('no_page', `The last answer is no redirect.\n\n${describePage(page)}`);
    }
    return this.load(page.location, initAfter(page, this.last!.init), []);
  }

  /** Logs a user in without the login form. By default the firewall is that of the base URL. */
  async loginAs(user: UserInterface, { firewall }: { firewall?: string } = {}): Promise<void> {
    await logIn(await this.boot(), this.cookies, this.baseUrl, user, firewall);
  }

  /** @internal */
  async boot(): Promise<Kernel> {
    const kernel = typeof this.kernel === 'function' ? await this.kernel() : this.kernel;
    await kernel.boot();
    return kernel;
  }

  private async sendForm(
    method: string,
    url: URL,
    entries: readonly Entry[],
    isMultipart: boolean,
    { headers, followRedirects }: VisitOptions,
  ): Promise<BrowserPage> {
    const { body, type } = await encodeForm(entries, isMultipart);
    return this.visit(url, { method, body, headers: { 'content-type': type, ...headers } }, followRedirects);
  }

  private async visit(
    url: URL,
    init: RequestInit,
    follows = this.options.followRedirects ?? true,
  ): Promise<BrowserPage> {
    const hosts = [url.hostname, this.baseUrl.hostname];
    let page = await this.load(url, init, []);
    while (follows && page.location !== undefined && hosts.includes(page.location.hostname)) {
      if (page.redirects.length === MAX_REDIRECTS) {
        throw new TestingError('too_many_redirects', `The redirects do not end.\n\n${describePage(page)}`);
      }
      init = initAfter(page, init);
      page = await this.load(page.location, init, [...page.redirects, page]);
    }
    return page;
  }

  private async load(url: URL, init: RequestInit, redirects: readonly BrowserPage[]): Promise<BrowserPage> {
    const { remoteAddress } = this.options;
    const headers = { ...this.cookies.headersFor(url), ...this.options.headers, ...init.headers };
    const page = new BrowserPage(
      url,
      await exchange(await this.boot(), url, { ...init, headers, remoteAddress }),
      redirects,
    );
    page.headers.getAll('set-cookie').forEach((header) => this.cookies.store(header, url));
    this.last = { page, init };
    return page;
  }
}

/** The request that a redirect leads to. Only 307 and 308 repeat a POST, and 303 turns any method into GET. */
function initAfter({ status, request: { realMethod } }: BrowserPage, init: RequestInit): RequestInit {
  if (status === 303 ? realMethod === 'HEAD' : status > 303 || realMethod !== 'POST') {
    return init;
  }
  const kept = Object.entries(init.headers ?? {}).filter(([name]) => !/^(content-|origin$)/i.test(name));
  return { method: 'GET', headers: Object.fromEntries(kept) };
}
