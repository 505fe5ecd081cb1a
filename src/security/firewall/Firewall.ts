import { RedirectResponse, type Request, type Response } from '../../http-foundation/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../support/index.ts';
import type { Passport } from '../authentication/AuthenticatorInterface.ts';
import { AuthenticationError } from '../authentication/errors.ts';
import { LoginThrottle } from '../authentication/LoginThrottle.ts';
import { PassportChecker } from '../authentication/PassportChecker.ts';
import type { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import { LoginFailureEvent, LoginSuccessEvent, LogoutEvent, SwitchUserEvent } from '../events.ts';
import { SecurityError } from '../SecurityError.ts';
import { Token } from '../Token.ts';
import { Accounts } from '../user/Accounts.ts';
import type { UserInterface } from '../user/UserInterface.ts';
import { Csrf } from './Csrf.ts';
import type { FirewallMap } from './FirewallMap.ts';
import type { FirewallOptions, FirewallServices } from './FirewallOptions.ts';
import { listAuthenticators, type NamedAuthenticator } from './listAuthenticators.ts';
import { Logins } from './Logins.ts';
import { Logout } from './Logout.ts';
import { Places } from './Places.ts';
import { Refusals } from './Refusals.ts';
import { SwitchUser } from './SwitchUser.ts';
import type { Visit } from './Visit.ts';

type Answer = Response | undefined;

/** One area of a site with its ways to log in and out. SecurityBundle makes these; applications use `Security`. */
export class Firewall {
  readonly logout: Logout | undefined;
  readonly switchUser: SwitchUser | undefined;
  private readonly places: Places;
  private readonly accounts: Accounts;
  private readonly authenticators: readonly NamedAuthenticator[];
  private readonly passports: PassportChecker;
  private readonly refusals: Refusals;
  /** Undefined on a stateless firewall. */
  private readonly logins: Logins | undefined;

  constructor(
    private readonly options: FirewallOptions,
    private readonly services: FirewallServices,
    private readonly map: FirewallMap,
  ) {
    const { stateless, throttling, logout, switchUser, entryPoint } = options;
    const csrf = new Csrf(services.csrf);
    const throttle = throttling && new LoginThrottle(throttling.byName, throttling.byClient);
    this.places = new Places(services.router);
    const checkers = new Set([...services.userCheckers, ...(options.userChecker ? [options.userChecker] : [])]);
    this.accounts = new Accounts(options.context, services.secret, options.provider, [...checkers]);
    this.authenticators = listAuthenticators(options, this.places);
    this.passports = new PassportChecker(this.accounts, services.hasher, csrf, throttle);
    this.logins = stateless ? undefined : new Logins(options, this.accounts, csrf, services.hasher);
    this.logout = logout && new Logout(logout, this.places, csrf);
    this.switchUser = switchUser && new SwitchUser(switchUser, stateless, this.accounts, services.decisions);
    const offered = this.authenticators.filter(({ name }) => typeof entryPoint !== 'string' || name === entryPoint);
    this.refusals = new Refusals(
      typeof entryPoint === 'object' ? [entryPoint] : offered.map(({ authenticator }) => authenticator),
      offered.flatMap(({ challenges }) => challenges?.missing ?? []).join(', '),
      options.accessDeniedHandler,
      services.translator,
    );
  }

  /** Acts on credentials, a logout or a switch of user in the request. It waits only if there is one. */
  intercept(request: Request): MaybePromise<Answer> {
    return andThen(this.findAuthenticator(request, 0), (found) =>
      found === undefined
        ? this.interceptCommand(request)
        : this.authenticate(this.map.visitOf(request), found).then(
            (answer) => answer ?? this.interceptCommand(request),
          ),
    );
  }

  /** The token from the session or the remember-me cookie. */
  async resume(visit: Visit): Promise<Token> {
    const { logins } = this;
    if (logins === undefined) {
      return Token.ANONYMOUS;
    }
    // A provider, a voter or a listener that asks for the user meanwhile would otherwise wait for itself.
    const kept = await this.map.withToken(Token.ANONYMOUS, () => logins.load(visit));
    if (kept?.originalToken !== undefined) {
      const own = kept.originalToken;
      if (!(await this.map.withToken(own, () => this.switchUser?.allows(kept)))) {
        await logins.keep(visit, own);
        return own;
      }
    }
    const recalled = kept ? undefined : await this.map.withToken(Token.ANONYMOUS, () => logins.recall(visit));
    if (recalled !== undefined) {
      await this.map.withToken(recalled, () => this.announce(visit, 'remember_me', recalled));
    }
    return kept ?? recalled ?? Token.ANONYMOUS;
  }

  async logInDirectly(visit: Visit, user: UserInterface, rememberMe: boolean): Promise<void> {
    if (rememberMe && this.options.rememberMe === undefined) {
      throw this.lacks('remember_me');
    }
    const refusal = await this.accounts.refusalOf(user);
    if (refusal !== undefined) {
      throw refusal;
    }
    const token = await Token.of(user);
    const own = visit.firewall === undefined ? this : await this.map.get(visit.firewall);
    const { kept } = visit;
    await this.logins?.begin(visit, token, rememberMe);
    if (own.options.context === this.options.context) {
      visit.token = token;
    } else {
      visit.kept = kept;
    }
    await this.announce(visit, 'programmatic', token);
  }

  async logOut(visit: Visit): Promise<Response> {
    const { request } = visit;
    const token = await this.map.tokenOf(request);
    await this.logins?.end(visit, this.logout?.options.invalidateSession ?? true);
    visit.token = Token.ANONYMOUS;
    const response = this.logout?.respond(visit) ?? this.places.redirectTo(request, '/');
    return (await this.services.events.dispatch(new LogoutEvent(request, this.options.name, token, response))).response;
  }

  refuse(request: Request, token: Token, error: AccessDeniedError | AuthenticationError): Promise<Response> {
    return this.refusals.answer(request, token, error);
  }

  followCredentials(visit: Visit): MaybePromise<void> {
    return this.logins?.followCredentials(visit);
  }

  /** The error for a call that needs a key which the config does not have. */
  lacks(key: string): SecurityError {
    return new SecurityError(
      'invalid_firewall',
      `This needs "${key}". Add it to security.firewalls.${this.options.name}.`,
    );
  }

  private findAuthenticator(request: Request, start: number): MaybePromise<NamedAuthenticator | undefined> {
    for (let position = start; position < this.authenticators.length; position++) {
      const candidate = this.authenticators[position]!;
      const answer = candidate.authenticator.supports(request);
      if (isThenable(answer)) {
        return andThen(answer, (supports) => (supports ? candidate : this.findAuthenticator(request, position + 1)));
      }
      if (answer) {
        return candidate;
      }
    }
    return undefined;
  }

  private interceptCommand(request: Request): MaybePromise<Answer> {
    if (this.logout?.supports(request)) {
      return this.logout.assertIntended(request).then(() => this.logOut(this.map.visitOf(request)));
    }
    const identifier = this.switchUser?.requestedBy(request);
    return identifier === undefined ? undefined : this.impersonate(this.map.visitOf(request), identifier);
  }

  private async authenticate(visit: Visit, named: NamedAuthenticator): Promise<Answer> {
    const { request } = visit;
    const { name, authenticator, handlers } = named;
    let passport: Passport | undefined;
    let token: Token;
    try {
      passport = await authenticator.authenticate(request);
      token = await Token.of(await this.passports.check(request, passport), { attributes: passport.attributes });
    } catch (error) {
      if (!(error instanceof AuthenticationError)) {
        throw error;
      }
      return this.fail(request, named, error, passport?.identifier);
    }
    if (!authenticator.stateless) {
      await this.logins?.begin(visit, token, passport.rememberMe ?? false);
    }
    visit.token = token;
    const { response } = await this.announce(visit, name, token);
    return response ?? (handlers.successHandler ?? authenticator).onAuthenticationSuccess?.(request, token);
  }

  private async fail(
    request: Request,
    { name, authenticator, handlers, challenges }: NamedAuthenticator,
    error: AuthenticationError,
    identifier: string | undefined,
  ): Promise<Answer> {
    const { events, logger } = this.services;
    // The name is left out: people type their password there.
    logger.info('A login failed.', { firewall: this.options.name, authenticator: name, reason: error.message });
    const { response } = await events.dispatch(
      new LoginFailureEvent(request, this.options.name, name, error, identifier),
    );
    const handler = handlers.failureHandler ?? authenticator;
    if (response === undefined && handler.onAuthenticationFailure === undefined) {
      throw await this.refusals.toHttpError(error, challenges?.wrong ?? '');
    }
    return response ?? handler.onAuthenticationFailure!(request, error);
  }

  private async impersonate(visit: Visit, identifier: string): Promise<Answer> {
    const { request } = visit;
    const switchUser = this.switchUser!;
    const current = await this.map.tokenOf(request);
    const own = current.originalToken ?? current;
    const token = await this.map.withToken(own, () => switchUser.tokenAfter(request, current, identifier));
    if (token !== current) {
      await this.services.events.dispatch(new SwitchUserEvent(request, this.options.name, token.user!, token));
      const names = { user: own.user!.userIdentifier, target: token.user!.userIdentifier };
      this.services.logger.info('The user was switched.', { firewall: this.options.name, ...names });
    }
    visit.token = token;
    // Credentials that come with each request start no session, so the switch holds for this request alone.
    if (visit.kept?.token !== current) {
      return undefined;
    }
    await this.logins!.keep(visit, token);
    const { targetRoute } = switchUser.options;
    return targetRoute
      ? this.places.redirectTo(request, targetRoute)
      : new RedirectResponse(switchUser.pathAfter(request));
  }

  private announce({ request }: Visit, authenticator: string, token: Token): MaybePromise<LoginSuccessEvent> {
    return this.services.events.dispatch(
      new LoginSuccessEvent(request, this.options.name, authenticator, token.user!, token),
    );
  }
}
