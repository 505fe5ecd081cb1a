export { AuthenticationUtils } from './authentication/AuthenticationUtils.ts';
export type {
  AuthenticationEntryPointInterface,
  AuthenticationFailureHandlerInterface,
  AuthenticationSuccessHandlerInterface,
  AuthenticatorInterface,
  Passport,
} from './authentication/AuthenticatorInterface.ts';
export {
  AccountStatusError,
  AuthenticationError,
  BadCredentialsError,
  TooManyLoginAttemptsError,
} from './authentication/errors.ts';
export type { AccessTokenHandlerInterface } from './authenticators/AccessTokenAuthenticator.ts';
export { AccessDecisionManager } from './authorization/AccessDecisionManager.ts';
export { AccessDeniedError } from './authorization/AccessDeniedError.ts';
export { RoleHierarchy } from './authorization/RoleHierarchy.ts';
export type { AccessDecisionStrategyInterface } from './authorization/strategies.ts';
export { Voter } from './authorization/Voter.ts';
export type { VoterInterface } from './authorization/VoterInterface.ts';
export { CurrentUser, IsGranted } from './controller/attributes.ts';
export { LoginFailureEvent, LoginSuccessEvent, LogoutEvent, SwitchUserEvent } from './events.ts';
export { localUrl } from './firewall/localUrl.ts';
export type { AccessDeniedHandlerInterface } from './firewall/Refusals.ts';
export type { PasswordHasherInterface } from './password/PasswordHasherInterface.ts';
export { UserPasswordHasher } from './password/UserPasswordHasher.ts';
export { Security } from './Security.ts';
export { SecurityError } from './SecurityError.ts';
export { Token } from './Token.ts';
export { InMemoryUser } from './user/InMemoryUser.ts';
export type { UserCheckerInterface } from './user/UserCheckerInterface.ts';
export type { PasswordAuthenticatedUserInterface, UserInterface } from './user/UserInterface.ts';
export type { UserProviderInterface } from './user/UserProviderInterface.ts';

/** @internal */
export { RevokedCookies } from './authentication/RevokedCookies.ts';
/** @internal */
export type { AccessAttribute } from './authorization/VoterInterface.ts';
/** @internal */
export { CurrentUserResolver } from './controller/CurrentUserResolver.ts';
/** @internal */
export { IsGrantedListener } from './controller/IsGrantedListener.ts';
/** @internal */
export { AccessMap } from './firewall/AccessMap.ts';
/** @internal */
export { Firewall } from './firewall/Firewall.ts';
/** @internal */
export { FirewallListener } from './firewall/FirewallListener.ts';
/** @internal */
export { FirewallMap } from './firewall/FirewallMap.ts';
/** @internal */
export { PasswordHasher } from './password/PasswordHasher.ts';
/** @internal */
export { ChainUserProvider } from './user/ChainUserProvider.ts';
/** @internal */
export { InMemoryUserProvider } from './user/InMemoryUserProvider.ts';
