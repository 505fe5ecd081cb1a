import type { EventDispatcher } from '../../event-dispatcher/index.ts';
import type { CsrfTokenManager } from '../../form/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import type { RateLimiter } from '../../rate-limiter/index.ts';
import type { Router } from '../../routing/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Translator } from '../../translation/index.ts';
import type {
  AuthenticationEntryPointInterface,
  AuthenticationFailureHandlerInterface,
  AuthenticationSuccessHandlerInterface,
  AuthenticatorInterface,
} from '../authentication/AuthenticatorInterface.ts';
import type { RememberMeOptions } from '../authentication/RememberMe.ts';
import type { AccessTokenOptions } from '../authenticators/AccessTokenAuthenticator.ts';
import type { FormLoginOptions } from '../authenticators/FormLoginAuthenticator.ts';
import type { JsonLoginOptions } from '../authenticators/JsonLoginAuthenticator.ts';
import type { AccessDecisionManager } from '../authorization/AccessDecisionManager.ts';
import type { UserPasswordHasher } from '../password/UserPasswordHasher.ts';
import type { UserCheckerInterface } from '../user/UserCheckerInterface.ts';
import type { UserProviderInterface } from '../user/UserProviderInterface.ts';
import type { LogoutOptions } from './Logout.ts';
import type { AccessDeniedHandlerInterface } from './Refusals.ts';
import type { SwitchUserOptions } from './SwitchUser.ts';

export interface Handlers {
  readonly successHandler?: AuthenticationSuccessHandlerInterface | undefined;
  readonly failureHandler?: AuthenticationFailureHandlerInterface | undefined;
}

/** One entry of `security.firewalls`, with its defaults filled in and its services in place. */
export interface FirewallOptions {
  readonly name: string;
  /** Firewalls with the same context share a login. */
  readonly context: string;
  readonly stateless: boolean;
  readonly provider?: UserProviderInterface | undefined;
  readonly userChecker?: UserCheckerInterface | undefined;
  /** By service id. */
  readonly customAuthenticators?: Readonly<Record<string, AuthenticatorInterface>> | undefined;
  readonly formLogin?: (FormLoginOptions & Handlers) | undefined;
  readonly jsonLogin?: (JsonLoginOptions & Handlers) | undefined;
  readonly httpBasic?: ({ readonly realm: string } & Handlers) | undefined;
  readonly accessToken?: (AccessTokenOptions & Handlers) | undefined;
  /** The name of an authenticator, or a service. By default the authenticators are asked in turn. */
  readonly entryPoint?: string | AuthenticationEntryPointInterface | undefined;
  readonly accessDeniedHandler?: AccessDeniedHandlerInterface | undefined;
  readonly throttling?: { readonly byName: RateLimiter; readonly byClient: RateLimiter } | undefined;
  readonly rememberMe?: RememberMeOptions | undefined;
  readonly logout?: LogoutOptions | undefined;
  readonly switchUser?: SwitchUserOptions | undefined;
}

/** What all firewalls share. */
export interface FirewallServices {
  readonly secret: string;
  readonly events: EventDispatcher;
  readonly router: Router;
  readonly hasher: UserPasswordHasher;
  readonly decisions: AccessDecisionManager;
  /** They run before a firewall's own. */
  readonly userCheckers: readonly UserCheckerInterface[];
  readonly logger: LoggerInterface;
  readonly csrf?: (() => MaybePromise<CsrfTokenManager>) | undefined;
  readonly translator?: (() => MaybePromise<Translator>) | undefined;
}
