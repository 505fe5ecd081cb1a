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
export type { AccessAttribute, VoterInterface } from './authorization/VoterInterface.ts';
export { CurrentUser, IsGranted } from './controller/attributes.ts';
export { CurrentUserResolver } from './controller/CurrentUserResolver.ts';
export { IsGrantedListener } from './controller/IsGrantedListener.ts';
export { LoginFailureEvent, LoginSuccessEvent, LogoutEvent, SwitchUserEvent } from './events.ts';
export { AccessMap } from './firewall/AccessMap.ts';
export { Firewall } from './firewall/Firewall.ts';
export { FirewallListener } from './firewall/FirewallListener.ts';
export { FirewallMap } from './firewall/FirewallMap.ts';
export { localUrl } from './firewall/localUrl.ts';
export type { AccessDeniedHandlerInterface } from './firewall/Refusals.ts';
export { PasswordHasher } from './password/PasswordHasher.ts';
export type { PasswordHasherInterface } from './password/PasswordHasherInterface.ts';
export { UserPasswordHasher } from './password/UserPasswordHasher.ts';
export { Security } from './Security.ts';
export { SecurityError } from './SecurityError.ts';
export { Token } from './Token.ts';
export { ChainUserProvider } from './user/ChainUserProvider.ts';
export { InMemoryUser } from './user/InMemoryUser.ts';
export { InMemoryUserProvider } from './user/InMemoryUserProvider.ts';
export type { UserCheckerInterface } from './user/UserCheckerInterface.ts';
export type { PasswordAuthenticatedUserInterface, UserInterface } from './user/UserInterface.ts';
export type { UserProviderInterface } from './user/UserProviderInterface.ts';
