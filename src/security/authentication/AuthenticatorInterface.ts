import type { Request, Response } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Token } from '../Token.ts';
import type { UserInterface } from '../user/UserInterface.ts';
import type { AuthenticationError } from './errors.ts';

/** Who a request claims to be from, and its proof. */
export interface Passport {
  readonly identifier: string;
  /** A password, a function that checks something else, or `'verified'` when the authenticator has done so itself. */
  readonly credentials: { readonly password: string } | ((user: UserInterface) => MaybePromise<boolean>) | 'verified';
  /** Finds the user in place of the firewall's provider. */
  readonly loadUser?: ((identifier: string) => MaybePromise<UserInterface | null | undefined>) | undefined;
  /** A CSRF token that must be valid. */
  readonly csrf?: { readonly id: string; readonly token: string | undefined } | undefined;
  /** Whether the visitor asked for a remember-me cookie. */
  readonly rememberMe?: boolean | undefined;
  /** Becomes `token.attributes`. Where the login is kept in a session, it must be data that a session can hold. */
  readonly attributes?: Readonly<Record<string, unknown>> | undefined;
}

/** Decides the answer to a successful login. Undefined lets the request go on to its controller. */
export interface AuthenticationSuccessHandlerInterface {
  onAuthenticationSuccess(request: Request, token: Token): MaybePromise<Response | undefined>;
}

/** Decides the answer to a refused login, or throws an `HttpError`. Undefined lets the request go on without it. */
export interface AuthenticationFailureHandlerInterface {
  onAuthenticationFailure(request: Request, error: AuthenticationError): MaybePromise<Response | undefined>;
}

/** Asks a visitor for credentials, or throws an `HttpError`. Undefined leaves it to the next one, and finally to a 401. */
export interface AuthenticationEntryPointInterface {
  start(request: Request, error: AuthenticationError): MaybePromise<Response | undefined>;
}

/** Reads credentials from a request. Without the optional methods, a success goes on and a failure is a 401. */
export interface AuthenticatorInterface
  extends
    Partial<AuthenticationSuccessHandlerInterface>,
    Partial<AuthenticationFailureHandlerInterface>,
    Partial<AuthenticationEntryPointInterface> {
  /** Whether every request brings the credentials, so that the login is not kept in the session. */
  readonly stateless?: boolean;
  /** Whether the request has credentials of this kind. It runs for every request, so keep it cheap. */
  supports(request: Request): MaybePromise<boolean>;
  /** Reads them, or throws an `AuthenticationError`. */
  authenticate(request: Request): MaybePromise<Passport>;
}
