import { HttpError, type Request, type Response, TooManyRequestsHttpError } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Translator } from '../../translation/index.ts';
import type { AuthenticationEntryPointInterface } from '../authentication/AuthenticatorInterface.ts';
import { AuthenticationError, TooManyLoginAttemptsError } from '../authentication/errors.ts';
import type { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { Token } from '../Token.ts';

/** Answers a logged-in user who is denied access. Undefined gives the usual 403. */
export interface AccessDeniedHandlerInterface {
  handle(request: Request, error: AccessDeniedError): MaybePromise<Response | undefined>;
}

/** How a firewall says no. Where nobody gives a response, it throws the `HttpError` to show. */
export class Refusals {
  constructor(
    private readonly entryPoints: ReadonlyArray<Partial<AuthenticationEntryPointInterface>>,
    /** The `WWW-Authenticate` header that offers every scheme of the firewall. */
    private readonly challenge: string,
    private readonly deniedHandler: AccessDeniedHandlerInterface | undefined,
    private readonly translator: (() => MaybePromise<Translator>) | undefined,
  ) {}

  async answer(request: Request, token: Token, error: AccessDeniedError | AuthenticationError): Promise<Response> {
    if (!(error instanceof AuthenticationError) && token.isFullyAuthenticated) {
      const response = await this.deniedHandler?.handle(request, error);
      return response ?? Promise.reject(error);
    }
    const reason =
      error instanceof AuthenticationError ? error : new AuthenticationError(undefined, {}, { cause: error });
    for (const entryPoint of this.entryPoints) {
      const response = await entryPoint.start?.(request, reason);
      if (response !== undefined) {
        return response;
      }
    }
    throw await this.toHttpError(reason);
  }

  /** A 401 or a 429 with the translated message. */
  async toHttpError(cause: AuthenticationError, challenge = this.challenge): Promise<HttpError> {
    const message = this.translator ? cause.trans(await this.translator()) : cause.message;
    return cause instanceof TooManyLoginAttemptsError
      ? new TooManyRequestsHttpError(cause.retryAfter, message, { cause })
      : new HttpError(401, message, { cause, headers: challenge === '' ? {} : { 'WWW-Authenticate': challenge } });
  }
}
