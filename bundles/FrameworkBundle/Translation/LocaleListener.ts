import { AsEventListener } from 'partita/event-dispatcher';
import { NotFoundHttpError, type Request } from 'partita/http-foundation';
import type { ExceptionEvent, RequestEvent, ResponseEvent } from 'partita/http-kernel';
import { andThen, type MaybePromise } from 'partita/support';

interface LocaleOptions {
  /** The default locale first. Empty allows any. */
  readonly enabled: readonly string[];
  readonly fromSession: boolean;
  readonly fromAcceptLanguage: boolean;
  readonly setsContentLanguage: boolean;
}

const LOCALE = /^[a-z]{2,3}([_-][a-z\d]{1,8}){0,4}$/i;

function comparable(locale: string): string {
  return locale.toLowerCase().replaceAll('-', '_');
}

/** Gives a request its locale: the route's, or else the session's, or else the best for `Accept-Language`. */
export class LocaleListener {
  /** The request headers on which the choice for each request depended. */
  private readonly consulted = new WeakMap<Request, string[]>();

  constructor(private readonly options: LocaleOptions) {}

  /** After routing. A sub-request has the locale of its parent, unless it was given one. */
  @AsEventListener({ priority: 16 })
  onRequest({ request, isMainRequest }: RequestEvent): MaybePromise<void> {
    const routed = request.attributes.get('_locale');
    if (!isMainRequest || this.isEnabled(routed)) {
      return undefined;
    }
    if (routed === undefined || routed === null) {
      return this.choose(request);
    }
    request.locale = request.options.defaultLocale;
    throw new NotFoundHttpError('The locale in the address is not one of this site.');
  }

  /** The page for an address that has no route is in the visitor's language too. */
  @AsEventListener({ priority: 256 })
  onException({ request }: ExceptionEvent): MaybePromise<void> {
    const isSettled = this.consulted.has(request) || this.isEnabled(request.attributes.get('_locale'));
    return isSettled ? undefined : this.choose(request);
  }

  @AsEventListener()
  onResponse({ request, response, isMainRequest }: ResponseEvent): void {
    const headers = this.consulted.get(request) ?? [];
    if (headers.length > 0) {
      response.vary = [...new Set([...response.vary, ...headers])];
    }
    if (isMainRequest && this.options.setsContentLanguage && !response.headers.has('content-language')) {
      response.headers.set('content-language', request.locale.replaceAll('_', '-'));
    }
  }

  private choose(request: Request): MaybePromise<void> {
    const { enabled, fromSession, fromAcceptLanguage } = this.options;
    const usesSession = fromSession && request.hasSession && !request.attributes.get('_stateless');
    const headers = usesSession ? ['Cookie'] : [];
    this.consulted.set(request, headers);
    // Without a cookie there is nothing to read, and reading would make the response private.
    const stored = usesSession && request.session.hasCookie ? request.session.get('_locale') : undefined;
    return andThen(stored, (locale) => {
      if (this.isEnabled(locale)) {
        request.locale = locale;
      } else if (fromAcceptLanguage) {
        headers.push('Accept-Language');
        request.locale = request.getPreferredLanguage(enabled)!;
      }
    });
  }

  private isEnabled(locale: unknown): locale is string {
    const { enabled } = this.options;
    return (
      typeof locale === 'string' &&
      (enabled.length === 0 ? LOCALE.test(locale) : enabled.some((other) => comparable(other) === comparable(locale)))
    );
  }
}
