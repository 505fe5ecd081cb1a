import { AsEventListener } from '../../event-dispatcher/index.ts';
import type { Request, RequestStack, Response } from '../../http-foundation/index.ts';
import type { FragmentRenderer, ResponseEvent } from '../../http-kernel/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { HttpCacheError } from '../HttpCacheError.ts';
import { checkTarget, type FragmentTarget, type FragmentUrls, localUri } from './FragmentUrls.ts';
import { type Include, type Part, type Source, withFallbacks } from './Include.ts';
import { limitPolicy, removeValidators } from './limitPolicy.ts';
import { Placeholders } from './Placeholders.ts';
import { ESI_CONTROL, writeEsi } from './writeEsi.ts';

/** Marks the sub-request of a fragment that is rendered inline. */
const INLINE = '_esi';

/** The fragments of one main request. */
interface Page {
  /** Who fills them in. */
  filler: 'gateway' | 'surrogate' | 'inline';
  placeholders?: Placeholders | undefined;
  /** The responses of those that were rendered inline; undefined for one that failed. */
  inlined?: Array<Response | undefined> | undefined;
}

/** Leaves the fragments of a page to the gateway or a surrogate, or renders them inline when there is neither. */
export class Esi {
  private readonly pages = new WeakMap<Request, Page>();
  private readonly vouched = new WeakSet<object>();

  /** @param hasSurrogate Whether a trusted proxy that offers ESI is taken at its word. */
  constructor(
    private readonly requests: RequestStack,
    private readonly fragments: FragmentRenderer,
    private readonly logger: LoggerInterface,
    private readonly hasSurrogate: boolean,
    private readonly urls?: FragmentUrls,
  ) {}

  /** What to print for a fragment. */
  async render({ src, alt, ignoreErrors }: Include<FragmentTarget>): Promise<string> {
    [src, alt].forEach((target) => target && checkTarget(target));
    const request = this.current();
    const page = this.pageOf(this.requests.main!);
    if (page.filler !== 'inline') {
      const sourceOf = (target: FragmentTarget): Source => ({
        uri: this.urls!.generate(target, request),
        name: 'uri' in target ? target.uri : target.controller,
      });
      return (page.placeholders ??= new Placeholders()).add({
        src: sourceOf(src),
        alt: alt && sourceOf(alt),
        ignoreErrors,
      });
    }
    return withFallbacks(
      { src, alt, ignoreErrors },
      (target) => this.renderInline(target),
      (error) => {
        (page.inlined ??= []).push(undefined);
        this.logger.error('A fragment failed, and the page goes on without it.', { error });
      },
    );
  }

  /** The URL from which a browser can load a fragment. */
  publicUriOf(target: FragmentTarget): string {
    checkTarget(target);
    if ('uri' in target) {
      return localUri(target.uri, this.current());
    }
    if (this.urls?.isPublic !== true) {
      throw new HttpCacheError(
        'fragments_disabled',
        `A browser cannot load ${target.controller} without a route. Pass path(), or set framework.fragments.enabled to true.`,
      );
    }
    return this.urls.generate(target, this.current());
  }

  /** For the gateway, before it passes a request on. The function that it gets splits the response. */
  expect(request: Request): (response: Response) => Part[] | null {
    const page: Page = { filler: 'gateway' };
    this.pages.set(request, page);
    return (response) => {
      page.filler = 'inline';
      return page.placeholders?.split(response) ?? null;
    };
  }

  /** Notes that the gateway, and no client, made the request. That holds for its duplicates too. */
  vouchFor(request: Request): Request {
    this.vouched.add(request.exchange);
    return request;
  }

  isVouchedFor(request: Request): boolean {
    return this.vouched.has(request.exchange);
  }

  /** After `@Cache`, and before the firewall and the session. */
  @AsEventListener({ priority: -950 })
  finish(event: ResponseEvent): void {
    const { request } = event;
    if (!event.isMainRequest) {
      if (request.attributes.has(INLINE)) {
        (this.pageOf(this.requests.main!).inlined ??= []).push(event.response);
      }
      return;
    }
    const page = this.hasSurrogate ? this.pageOf(request) : this.pages.get(request);
    if (page?.filler === 'surrogate') {
      // What is rendered from now on, for a stream or an error page, would pass by here no more.
      page.filler = 'inline';
      this.addressSurrogate(event, page.placeholders?.split(event.response) ?? null);
    }
    if (page?.inlined !== undefined) {
      event.response = event.response.clone();
      limitPolicy(event.response, page.inlined.splice(0));
    }
  }

  private addressSurrogate(event: ResponseEvent, parts: Part[] | null): void {
    if (parts !== null) {
      const response = event.response.clone();
      response.content = writeEsi(parts);
      response.headers.set('surrogate-control', ESI_CONTROL);
      removeValidators(response);
      event.response = response;
    }
  }

  private renderInline(target: FragmentTarget): Promise<string> {
    return 'uri' in target
      ? this.fragments.render(target, { [INLINE]: true })
      : this.fragments.render(target.controller, { ...target.attributes, [INLINE]: true }, target.query);
  }

  private pageOf(request: Request): Page {
    let page = this.pages.get(request);
    if (page === undefined) {
      const isOffered = this.hasSurrogate && request.headers.get('surrogate-capability', '').includes('ESI/1.0');
      page = { filler: isOffered && request.isFromTrustedProxy ? 'surrogate' : 'inline' };
      this.pages.set(request, page);
    }
    return page;
  }

  private current(): Request {
    const request = this.requests.current;
    if (request === undefined) {
      throw new HttpCacheError(
        'invalid_fragment',
        'A fragment can be embedded only during a request, and there is none.',
      );
    }
    return request;
  }
}
