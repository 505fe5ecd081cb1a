import { AsEventListener } from '../../event-dispatcher/index.ts';
import {
  HttpError,
  MethodNotAllowedHttpError,
  NotFoundHttpError,
  type Request,
  type RequestStack,
  type Response,
} from '../../http-foundation/index.ts';
import type { ExceptionEvent, RequestEvent, ResponseEvent } from '../../http-kernel/index.ts';
import { decodePath, type Router } from '../../routing/index.ts';
import { andThen, type MaybePromise } from '../../support/index.ts';
import { AuthenticationError } from '../authentication/errors.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { Security } from '../Security.ts';
import { type AccessMap, enforce } from './AccessMap.ts';
import type { FirewallMap } from './FirewallMap.ts';
import type { Visit } from './Visit.ts';

const MAX_CAUSES = 32;

/** A template wraps what an embedded controller throws. An `HttpError` around it is somebody's chosen answer. */
function refusalIn(error: unknown, depth = 0): AccessDeniedError | AuthenticationError | undefined {
  if (error instanceof AccessDeniedError || error instanceof AuthenticationError) {
    return error;
  }
  const isWrapper = error instanceof Error && !(error instanceof HttpError) && depth < MAX_CAUSES;
  return isWrapper ? refusalIn(error.cause, depth + 1) : undefined;
}

/** A lifetime that was meant for every visitor is dropped; one that was private already stays. */
function keepPrivate({ headers }: Response): void {
  if (headers.getCacheDirective('private') !== true) {
    const noStore = headers.getCacheDirective('no-store') ? ', no-store' : '';
    headers.set('cache-control', `max-age=0, must-revalidate, private${noStore}`);
    headers.remove('expires');
  } else if (!headers.hasCachePolicy) {
    // Stated, so that it overrides what Express middleware has set.
    headers.set('cache-control', headers.getAll('cache-control'));
  }
}

/** Connects the firewalls and the access rules to the kernel. A request that needs no user passes without waiting. */
export class FirewallListener {
  constructor(
    private readonly firewalls: FirewallMap,
    private readonly rules: AccessMap,
    private readonly security: Security,
    private readonly requests: RequestStack,
    private readonly router: Router,
  ) {}

  @AsEventListener({ priority: 1024 })
  prepare({ request, isMainRequest }: RequestEvent): void {
    if (!isMainRequest) {
      this.firewalls.share(request, this.requests.parent ?? request);
    } else if (this.firewalls.isEndpoint(request) && !request.attributes.has('_controller')) {
      this.standInForRoute(request);
    }
  }

  @AsEventListener({ priority: 8 })
  guard(event: RequestEvent): MaybePromise<void> {
    const { request, isMainRequest } = event;
    // A forward or an embedded controller has no path of its own: the one that it copies has been checked.
    if (!isMainRequest && !request.attributes.has('_route')) {
      return undefined;
    }
    const path = decodePath(request.pathInfo) ?? request.pathInfo;
    const entry = this.firewalls.match(request, path);
    if (entry?.isSecured === false) {
      return undefined;
    }
    const rule = this.rules.match(request, path);
    if (!isMainRequest) {
      return enforce(rule, request, this.security);
    }
    const answer = (rule && this.rules.redirectFor(request, rule)) ?? (entry && this.intercept(request, entry.name));
    return andThen(answer, (response) => {
      if (response === undefined) {
        return enforce(rule, request, this.security);
      }
      event.response = response;
      return undefined;
    });
  }

  @AsEventListener({ priority: 1 })
  async refuse(event: ExceptionEvent): Promise<void> {
    const { request } = event;
    const error = refusalIn(event.error);
    if (error === undefined) {
      return;
    }
    const { firewall } = this.firewalls.visitOf(request);
    if (firewall === undefined) {
      event.error = error instanceof AccessDeniedError ? error : new AccessDeniedError(error.message, { cause: error });
      return;
    }
    try {
      event.response = await (
        await this.firewalls.get(firewall)
      ).refuse(request, await this.security.getToken(), error);
    } catch (answer) {
      // Thrown on, it would skip `kernel.response`, and with it the session.
      event.error = answer;
    }
  }

  /** It runs just before the session is saved. */
  @AsEventListener({ priority: -990 })
  finish(event: ResponseEvent): MaybePromise<void> {
    const visit = event.isMainRequest ? this.firewalls.findVisit(event.request) : undefined;
    return visit === undefined ? undefined : this.complete(visit, event);
  }

  private intercept(request: Request, name: string): MaybePromise<Response | undefined> {
    return andThen(this.firewalls.get(name), (firewall) => firewall.intercept(request));
  }

  /** The paths for login and logout need no route. The router's refusal is put off until the firewall has had its turn. */
  private standInForRoute(request: Request): void {
    const match = this.router.match(request);
    if (match.kind === 'not_found' || match.kind === 'method_not_allowed') {
      request.attributes.set('_controller', () => {
        const message = `${request.method} ${request.pathInfo} is no login or logout, and no route matches it.`;
        throw match.kind === 'not_found'
          ? new NotFoundHttpError(message)
          : new MethodNotAllowedHttpError(match.allowed, message);
      });
    }
  }

  private async complete(visit: Visit, event: ResponseEvent): Promise<void> {
    // Whoever asked for the token has already had its error.
    await Promise.resolve(visit.token).catch(() => undefined);
    if (visit.firewall !== undefined && event.response.status < 400) {
      await (await this.firewalls.get(visit.firewall)).followCredentials(visit);
    }
    const isPersonal = visit.firewall !== undefined && visit.token !== undefined;
    if (visit.hasCookies || (isPersonal && !visit.request.hasUsedSession)) {
      // An action may return one response object to everybody.
      event.response = event.response.clone();
      visit.writeCookies(event.response);
      keepPrivate(event.response);
    }
  }
}
