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
import { decodePath } from '../../routing/index.ts';
import { andThen, type MaybePromise } from '../../support/index.ts';
import { AuthenticationError } from '../authentication/errors.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { Security } from '../Security.ts';
import { type AccessMap, enforce } from './AccessMap.ts';
import type { FirewallMap } from './FirewallMap.ts';
import type { Visit } from './Visit.ts';

const MAX_CAUSES = 32;

function isUnrouted({ request, error }: ExceptionEvent): boolean {
  const isMiss = error instanceof NotFoundHttpError || error instanceof MethodNotAllowedHttpError;
  return isMiss && !request.attributes.has('_route') && !request.attributes.has('_controller');
}

/** A template wraps what an embedded controller throws. An `HttpError` around it is somebody's chosen answer. */
function refusalIn(error: unknown, depth = 0): AccessDeniedError | AuthenticationError | undefined {
  if (error instanceof AccessDeniedError || error instanceof AuthenticationError) {
    return error;
  }
  const isWrapper = error instanceof Error && !(error instanceof HttpError) && depth < MAX_CAUSES;
  return isWrapper ? refusalIn(error.cause, depth + 1) : undefined;
}

/** Connects the firewalls and the access rules to the kernel. A request that needs no user passes without waiting. */
export class FirewallListener {
  constructor(
    private readonly firewalls: FirewallMap,
    private readonly rules: AccessMap,
    private readonly security: Security,
    private readonly requests: RequestStack,
  ) {}

  @AsEventListener({ priority: 1024 })
  shareUser({ request, isMainRequest }: RequestEvent): void {
    const parent = isMainRequest ? undefined : this.requests.parent;
    if (parent !== undefined) {
      this.firewalls.share(request, parent);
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

  /** The paths for login and logout need no route, so they get their turn when the router has found none. */
  @AsEventListener({ priority: 2 })
  async guardUnrouted(event: ExceptionEvent): Promise<void> {
    const { request } = event;
    if (!isUnrouted(event)) {
      return;
    }
    await this.answer(event, async () => {
      const { firewall } = this.firewalls.visitOf(request);
      if (firewall === undefined || !(await this.firewalls.get(firewall)).isEndpoint(request)) {
        return undefined;
      }
      const rule = this.rules.match(request, decodePath(request.pathInfo)!);
      return (rule && this.rules.redirectFor(request, rule)) ?? this.intercept(request, firewall);
    });
  }

  @AsEventListener({ priority: 1 })
  async refuse(event: ExceptionEvent): Promise<void> {
    const { request } = event;
    const error = refusalIn(event.error);
    if (error !== undefined) {
      await this.answer(event, async () => {
        const { firewall } = this.firewalls.visitOf(request);
        if (firewall === undefined) {
          throw error instanceof AccessDeniedError ? error : new AccessDeniedError(error.message, { cause: error });
        }
        return (await this.firewalls.get(firewall)).refuse(request, await this.security.getToken(), error);
      });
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

  /** An error that left an exception listener would skip `kernel.response`, and with it the session. */
  private async answer(event: ExceptionEvent, work: () => Promise<Response | undefined>): Promise<void> {
    try {
      const response = await work();
      if (response !== undefined) {
        event.response = response;
      }
    } catch (error) {
      event.error = error;
    }
  }

  private async complete(visit: Visit, event: ResponseEvent): Promise<void> {
    // Whoever asked for the token has already had its error.
    const token = await Promise.resolve(visit.token).catch(() => undefined);
    if (visit.firewall !== undefined && event.response.status < 400) {
      await (await this.firewalls.get(visit.firewall)).followCredentials(visit);
    }
    if (token?.user || visit.hasCookies) {
      // An action may return one response object to everybody.
      const response = event.response.clone();
      visit.writeCookies(response);
      response.headers.setCacheDirective('s-maxage', false);
      event.response = response.setPrivate();
    }
  }
}
