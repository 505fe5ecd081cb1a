import type { ServiceLocator } from 'partita/dependency-injection';
import type { Request, RequestStack, Session } from 'partita/http-foundation';
import { andThen, type MaybePromise } from 'partita/support';

/** The optional service `security`. */
interface Security {
  getUser(): unknown;
  getToken(): unknown;
}

/** The variable `app`. Each member answers for the request that is rendering. */
export class AppVariable {
  readonly #requests: RequestStack;
  readonly #security: ServiceLocator<Security>;

  constructor(
    readonly environment: string,
    readonly debug: boolean,
    security: ServiceLocator<Security>,
    requests: RequestStack,
  ) {
    this.#requests = requests;
    this.#security = security;
  }

  get request(): Request | undefined {
    return this.#requests.current;
  }

  get session(): Session | undefined {
    const request = this.#requests.main;
    return request?.hasSession ? request.session : undefined;
  }

  /** Who is logged in, or null. */
  get user(): MaybePromise<unknown> {
    return this.#security.has('security')
      ? andThen(this.#security.get('security'), (security) => security.getUser())
      : null;
  }

  get token(): MaybePromise<unknown> {
    return this.#security.has('security')
      ? andThen(this.#security.get('security'), (security) => security.getToken())
      : null;
  }

  get locale(): string | undefined {
    return this.request?.locale;
  }

  get current_route(): unknown {
    return this.request?.attributes.get('_route');
  }

  /** The placeholders and defaults of the current route, from which `path()` gives the current path again. */
  get current_route_parameters(): Record<string, unknown> {
    const attributes = Object.entries(this.request?.attributes.all() ?? {});
    return Object.fromEntries(
      attributes.filter(([name]) => !name.startsWith('_') || name === '_locale' || name === '_format'),
    );
  }

  /** Takes the flash messages: of one type as a list, otherwise by type. */
  flashes(types?: string | readonly string[] | null): MaybePromise<object> {
    const flashes = this.session?.flashes;
    return (typeof types === 'string' ? flashes?.get(types) : flashes?.all(types?.length ? types : undefined)) ?? [];
  }
}
