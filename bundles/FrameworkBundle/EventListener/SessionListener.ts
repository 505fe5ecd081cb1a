import { AsEventListener } from 'partita/event-dispatcher';
import type { Request, SessionManager } from 'partita/http-foundation';
import type { RequestEvent, ResponseEvent } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { type MaybePromise, PartitaError } from 'partita/support';

/** Offers every request a session, and saves the ones that were used. */
export class SessionListener {
  constructor(
    private readonly sessions: SessionManager,
    private readonly logger: LoggerInterface,
    private readonly debug: boolean,
  ) {}

  @AsEventListener({ priority: 128 })
  attach({ request }: RequestEvent): void {
    this.sessions.attach(request);
  }

  /** It runs late, so that it saves what other listeners write and has the last word on caching. */
  @AsEventListener({ priority: -1000 })
  commit(event: ResponseEvent): MaybePromise<void> {
    const { request } = event;
    if (!event.isMainRequest || !request.hasUsedSession) {
      return undefined;
    }
    // The error page for the mistake passes through here too.
    if (request.attributes.get('_stateless') === true && event.response.status < 500) {
      this.reportStatelessUse(request);
    }
    // An action may return one response object to everybody, and this cookie is for one visitor.
    event.response = event.response.clone();
    return this.sessions.commit(request, event.response);
  }

  private reportStatelessUse(request: Request): void {
    const route = String(request.attributes.get('_route'));
    const message = `The route "${route}" is stateless, but it used the session. Stop using it there, or remove "stateless".`;
    if (this.debug) {
      throw new PartitaError('stateless_session', message);
    }
    this.logger.warn(message);
  }
}
