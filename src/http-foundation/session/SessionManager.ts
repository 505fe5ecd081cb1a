import { Scope } from '../../scope/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { invalidArgument } from '../errors/HttpFoundationError.ts';
import type { Request } from '../request/Request.ts';
import { type CookieOptions, serializeCookie } from '../response/Cookie.ts';
import type { Response } from '../response/Response.ts';
import { Session } from './Session.ts';
import { SessionState } from './SessionState.ts';
import type { SessionStoreInterface } from './SessionStoreInterface.ts';

export interface SessionOptions {
  /** The name of the cookie. By default `session`. */
  name?: string;
  /** Seconds that an unused session is kept. By default a day. */
  lifetime?: number;
  /** A `maxAge` of 0 means until the browser closes. */
  cookie?: CookieOptions;
  /** The least seconds between two collections of expired sessions. By default an hour; 0 turns them off. */
  gcInterval?: number;
}

/** Connects requests to a session store, through a cookie. */
export class SessionManager {
  private readonly name: string;
  private readonly lifetime: number;
  private readonly cookie: CookieOptions;
  private readonly gcInterval: number;
  private nextCollection = 0;

  constructor(
    private readonly store: SessionStoreInterface,
    { name = 'session', lifetime = 86_400, cookie = {}, gcInterval = 3600 }: SessionOptions = {},
  ) {
    if (!(lifetime > 0 && Number.isFinite(lifetime))) {
      throw invalidArgument(`The lifetime of a session must be a positive number of seconds, and is ${lifetime}.`);
    }
    serializeCookie({ ...cookie, name, value: '' }, false);
    this.name = name;
    this.lifetime = lifetime;
    this.cookie = { ...cookie, maxAge: cookie.maxAge || undefined };
    this.gcInterval = gcInterval;
  }

  /** Makes `request.session` available, to its duplicates too. Nothing is read until the session is used. */
  attach(request: Request): void {
    request.exchange.openSession ??= this.open;
  }

  /** If the request has used its session: saves it, sets the cookie, and keeps the response out of shared caches. */
  commit(request: Request, response: Response): MaybePromise<void> {
    const state = request.exchange.session?.state;
    return state?.isUsed ? this.finish(state, response) : undefined;
  }

  /** Removes expired sessions, and gives their number. */
  async collectGarbage(): Promise<number> {
    return (await this.store.collectGarbage?.(this.lifetime)) ?? 0;
  }

  private readonly open = (request: Request): Session => {
    const { response } = request.exchange;
    const state = new SessionState({
      store: this.store,
      lifetime: this.lifetime,
      cookie: request.cookies.get(this.name),
      canSetCookie: () => response?.headersSent !== true,
    });
    Scope.current?.onClose(async () => {
      // Streamed responses and terminate listeners write after the commit.
      await state.save();
      await this.collectIfDue(state);
    });
    return new Session(state);
  };

  private async finish(state: SessionState, response: Response): Promise<void> {
    keepPrivate(response);
    try {
      await state.save();
    } catch (error) {
      // The error page passes through here too.
      state.discard();
      throw error;
    }
    if (state.id !== undefined && state.id !== state.context.cookie) {
      response.headers.setCookie(this.name, state.id, this.cookie);
    } else if (state.hasRetiredId && state.context.cookie !== undefined) {
      response.headers.clearCookie(this.name, this.cookie);
    }
  }

  private async collectIfDue({ id }: SessionState): Promise<void> {
    if (id !== undefined && this.gcInterval > 0 && Date.now() >= this.nextCollection) {
      this.nextCollection = Date.now() + this.gcInterval * 1000;
      await this.collectGarbage();
    }
  }
}

/** A lifetime that was meant for every visitor is dropped; one that was private already stays. */
function keepPrivate(response: Response): void {
  const { headers } = response;
  if (headers.getCacheDirective('private') !== true) {
    headers.setCacheDirective('max-age', 0);
    headers.setCacheDirective('must-revalidate');
    headers.setCacheDirective('immutable', false);
    headers.remove('expires');
  } else if (!headers.hasCachePolicy) {
    // Stated, so that it overrides what Express middleware has set.
    headers.set('cache-control', headers.getAll('cache-control'));
  }
  headers.setCacheDirective('s-maxage', false);
  response.setPrivate();
}
