import type { Request, RequestStack, Response } from '../http-foundation/index.ts';
import { runInScope, Scope, watchCheck } from '../scope/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { AccessDecisionManager } from './authorization/AccessDecisionManager.ts';
import { AccessDeniedError } from './authorization/AccessDeniedError.ts';
import type { AccessAttribute } from './authorization/VoterInterface.ts';
import type { Firewall } from './firewall/Firewall.ts';
import type { FirewallMap } from './firewall/FirewallMap.ts';
import type { Visit } from './firewall/Visit.ts';
import { SecurityError } from './SecurityError.ts';
import { Token } from './Token.ts';
import type { UserInterface } from './user/UserInterface.ts';

export interface LoginOptions {
  /** By default the firewall of the request. */
  firewall?: string | undefined;
  /** Whether to set the firewall's remember-me cookie too. */
  rememberMe?: boolean | undefined;
  /** By default the current one. A test passes one of its own, which has a session. */
  request?: Request | undefined;
}

/** The current user, and what they may do. Nothing is loaded until it is asked for. */
export class Security {
  /** @internal */
  constructor(
    private readonly firewalls: FirewallMap,
    private readonly decisions: AccessDecisionManager,
    private readonly requests: RequestStack,
  ) {}

  /** The current token. With nobody logged in, and outside a request, its `user` is null. */
  async getToken(): Promise<Token> {
    return this.firewalls.tokenOf(this.requests.current);
  }

  /** The logged-in user, or null. */
  async getUser<User extends UserInterface = UserInterface>(): Promise<User | null> {
    return (await this.getToken()).user as User | null;
  }

  /** Whether the current user has a role or a permission. Await it: a promise is always truthy. */
  isGranted(attribute: AccessAttribute, subject?: unknown): Promise<boolean> {
    return watchCheck('isGranted', this.decide(attribute, subject));
  }

  /** Whether another user has a role or a permission. */
  isGrantedForUser(user: UserInterface, attribute: AccessAttribute, subject?: unknown): Promise<boolean> {
    return watchCheck(
      'isGrantedForUser',
      this.runAs(user, () => this.decide(attribute, subject)),
    );
  }

  /** Rejects with an `AccessDeniedError`, which is a 403 or leads to the login. It must be awaited. */
  denyAccessUnlessGranted(attribute: AccessAttribute, subject?: unknown, message?: string): Promise<void> {
    const check = this.decide(attribute, subject).then((isGranted) => {
      if (!isGranted) {
        throw new AccessDeniedError(message, { attribute, subject });
      }
    });
    if (this.requests.current === undefined) {
      return check;
    }
    const watched = watchCheck('denyAccessUnlessGranted', check);
    // The response reports a missing `await`, so the refusal need not end the process too.
    void Promise.prototype.then.call(watched, undefined, () => {});
    return watched;
  }

  /** Logs a user in without credentials, as after a registration. The user checker still runs, and may throw. */
  async login(user: UserInterface, { firewall, rememberMe = false, request }: LoginOptions = {}): Promise<void> {
    const [visit, target] = await this.locate('login', firewall, request);
    const logIn = (): Promise<void> => target.logInDirectly(visit, user, rememberMe);
    if (request === undefined || request === this.requests.current) {
      return logIn();
    }
    const enter = (): Promise<void> => this.requests.run(request, logIn);
    return Scope.current !== undefined && this.requests.current === undefined ? enter() : runInScope(enter);
  }

  /** Logs the current user out, and gives the redirect that the logout path would answer with. */
  async logout(): Promise<Response> {
    const [visit, firewall] = await this.locate('logout');
    return firewall.logOut(visit);
  }

  /** Makes `user` the current one for `work` alone, as a command or a job needs. No session is touched. */
  async runAs<T>(user: UserInterface | null, work: () => MaybePromise<T>): Promise<T> {
    return this.firewalls.withToken(user === null ? Token.ANONYMOUS : await Token.of(user), work);
  }

  /** @internal The path that logs out, with the CSRF token where the firewall wants one. */
  async getLogoutPath(firewall?: string): Promise<string> {
    const [visit, target] = await this.locate('getLogoutPath', firewall);
    if (target.logout === undefined) {
      throw target.lacks('logout');
    }
    return target.logout.pathFor(visit.request);
  }

  /** @internal The path that starts impersonating a user, or with null ends it. It leads to `target`, or to the current page. */
  async getImpersonationPath(identifier: string | null, target?: string): Promise<string> {
    const [visit, firewall] = await this.locate('getImpersonationPath');
    if (firewall.switchUser === undefined) {
      throw firewall.lacks('switch_user');
    }
    return firewall.switchUser.pathFor(visit.request, identifier, target);
  }

  private async decide(attribute: AccessAttribute, subject: unknown): Promise<boolean> {
    return this.decisions.decide(await this.getToken(), attribute, subject);
  }

  private async locate(method: string, name?: string, request = this.requests.current): Promise<[Visit, Firewall]> {
    if (request === undefined) {
      throw new SecurityError(
        'no_firewall',
        `${method}() needs a request, and there is none. In a command, use runAs().`,
      );
    }
    const visit = this.firewalls.visitOf(request);
    const chosen = name ?? visit.firewall;
    if (chosen === undefined) {
      throw new SecurityError(
        'no_firewall',
        `${method}() needs a firewall, and none covers ${request.pathInfo}. Widen a "pattern" in security.firewalls.`,
      );
    }
    return [visit, await this.firewalls.get(chosen)];
  }
}
