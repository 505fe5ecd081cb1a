import { Event } from '../event-dispatcher/index.ts';
import type { Request, Response } from '../http-foundation/index.ts';
import type { AuthenticationError } from './authentication/errors.ts';
import type { Token } from './Token.ts';
import type { UserInterface } from './user/UserInterface.ts';

abstract class FirewallEvent extends Event {
  constructor(
    readonly request: Request,
    readonly firewall: string,
  ) {
    super();
  }
}

/** A user has been authenticated: by an authenticator, a remember-me cookie or `Security.login()`. */
export class LoginSuccessEvent extends FirewallEvent {
  static override readonly eventName = 'security.login_success';
  /** Replaces the authenticator's answer. It has no effect after a cookie or `Security.login()`. */
  response: Response | undefined = undefined;

  constructor(
    request: Request,
    firewall: string,
    /** `form_login`, `json_login`, `http_basic`, `access_token`, `remember_me`, `programmatic` or a service id. */
    readonly authenticator: string,
    readonly user: UserInterface,
    readonly token: Token,
  ) {
    super(request, firewall);
  }
}

/** An authenticator has refused a request. */
export class LoginFailureEvent extends FirewallEvent {
  static override readonly eventName = 'security.login_failure';
  /** Replaces the authenticator's answer. */
  response: Response | undefined = undefined;

  constructor(
    request: Request,
    firewall: string,
    readonly authenticator: string,
    /** Its `cause` has the real reason where the client is not told it. */
    readonly error: AuthenticationError,
    /** The name that was tried, if the request got that far. */
    readonly userIdentifier: string | undefined,
  ) {
    super(request, firewall);
  }
}

/** A visitor has been logged out. What a listener writes to the session goes into a new one. */
export class LogoutEvent extends FirewallEvent {
  static override readonly eventName = 'security.logout';

  constructor(
    request: Request,
    firewall: string,
    /** The token from before the logout. */
    readonly token: Token,
    public response: Response,
  ) {
    super(request, firewall);
  }
}

/** Impersonation is about to start or end. A listener that throws prevents it. */
export class SwitchUserEvent extends FirewallEvent {
  static override readonly eventName = 'security.switch_user';

  constructor(
    request: Request,
    firewall: string,
    /** The user that the visitor becomes: on exit, the real one. */
    readonly targetUser: UserInterface,
    /** The new token. Its `originalToken` is undefined on exit. */
    readonly token: Token,
  ) {
    super(request, firewall);
  }
}

declare module '../event-dispatcher/index.ts' {
  interface EventMap {
    'security.login_success': LoginSuccessEvent;
    'security.login_failure': LoginFailureEvent;
    'security.logout': LogoutEvent;
    'security.switch_user': SwitchUserEvent;
  }
}
