import { SecurityError } from './SecurityError.ts';
import type { UserInterface } from './user/UserInterface.ts';

export interface TokenOptions {
  /** Whether the user came back with a remember-me cookie, and has not given credentials since. */
  readonly isRemembered?: boolean | undefined;
  /** During impersonation, the token of the real user. */
  readonly originalToken?: Token | undefined;
  /** What the authenticator added, such as the scopes of an access token. */
  readonly attributes?: Readonly<Record<string, unknown>> | undefined;
}

/** Who is asking, and how they proved it. A visitor who is not logged in has one too, with no user. */
export class Token {
  static readonly ANONYMOUS: Token = new Token(null, [], {});

  readonly isRemembered: boolean;
  readonly originalToken: Token | undefined;
  readonly attributes: Readonly<Record<string, unknown>>;

  private constructor(
    readonly user: UserInterface | null,
    /** The user's own roles, without those that the hierarchy adds. */
    readonly roles: readonly string[],
    options: TokenOptions,
  ) {
    this.isRemembered = options.isRemembered ?? false;
    this.originalToken = options.originalToken;
    this.attributes = Object.freeze({ ...options.attributes });
    Object.freeze(roles);
    Object.freeze(this);
  }

  /** The token of a user, with the roles that the user has now. */
  static async of(user: UserInterface, options: TokenOptions = {}): Promise<Token> {
    const roles: unknown = await user.roles;
    if (typeof user.userIdentifier !== 'string' || !Array.isArray(roles)) {
      throw new SecurityError(
        'invalid_user',
        `${user.constructor.name} is no UserInterface. Give it the properties or getters "userIdentifier" (text) and "roles" (a list).`,
      );
    }
    return new Token(user, [...roles], options);
  }

  /** Whether there is a user who gave credentials in this session or request. */
  get isFullyAuthenticated(): boolean {
    return this.user !== null && !this.isRemembered;
  }
}
