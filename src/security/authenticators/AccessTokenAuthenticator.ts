import type { Request } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { AuthenticatorInterface, Passport } from '../authentication/AuthenticatorInterface.ts';
import { BadCredentialsError } from '../authentication/errors.ts';
import { challengeOf } from './credentials.ts';

const BEARER = /^bearer +([\w.~+/-]+=*)$/i;

/** Checks bearer tokens. */
export interface AccessTokenHandlerInterface {
  /** Whose token it is, or null when it is unknown, expired or revoked. */
  getUserBadgeFrom(
    accessToken: string,
  ): MaybePromise<Pick<Passport, 'identifier' | 'loadUser' | 'attributes'> | null | undefined>;
}

export interface AccessTokenOptions {
  readonly handler: AccessTokenHandlerInterface;
  readonly realm: string;
  readonly extractors: ReadonlyArray<'header' | 'query_string'>;
}

/** `access_token`: a bearer token, after RFC 6750. */
export class AccessTokenAuthenticator implements AuthenticatorInterface {
  readonly stateless = true;
  readonly challenge: string;

  constructor(private readonly options: AccessTokenOptions) {
    this.challenge = challengeOf('Bearer', options.realm);
  }

  supports(request: Request): boolean {
    return this.extract(request) !== undefined;
  }

  async authenticate(request: Request): Promise<Passport> {
    const token = this.extract(request);
    const owner = token && (await this.options.handler.getUserBadgeFrom(token));
    if (!owner) {
      throw new BadCredentialsError();
    }
    return {
      identifier: owner.identifier,
      loadUser: owner.loadUser,
      attributes: owner.attributes,
      credentials: 'verified',
    };
  }

  /** The token; empty when it is malformed. */
  private extract(request: Request): string | undefined {
    const { extractors } = this.options;
    const header = request.headers.get('authorization', '');
    if (/^bearer( |$)/i.test(header) && extractors.includes('header')) {
      return BEARER.exec(header)?.[1] ?? '';
    }
    const isInQuery = request.rawQueryString.includes('access_token') && extractors.includes('query_string');
    return isInQuery ? request.query.get('access_token') : undefined;
  }
}
