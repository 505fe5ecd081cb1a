import type { Request } from '../../http-foundation/index.ts';
import { Token } from '../Token.ts';
import type { Accounts, UserReference } from '../user/Accounts.ts';

interface StoredLogin {
  readonly version: 1;
  readonly user: UserReference;
  readonly isRemembered: boolean;
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly impersonated?: UserReference;
}

/** Keeps a login in the session, as references: users and their roles are loaded anew for each request. */
export class SessionLogin {
  private readonly key: string;

  constructor(
    context: string,
    private readonly accounts: Accounts,
  ) {
    this.key = `_security.login.${context}`;
  }

  /** The stored token. One whose user is gone, is refused or has other credentials now ends the session. */
  async load(request: Request): Promise<Token | undefined> {
    const { session } = request;
    const stored = await session.get<StoredLogin>(this.key);
    if (stored?.version !== 1) {
      return undefined;
    }
    const user = await this.accounts.resolve(stored.user);
    if (user === undefined) {
      session.invalidate();
      return undefined;
    }
    const { isRemembered, attributes } = stored;
    const own = await Token.of(user, { isRemembered, attributes });
    const impersonated = stored.impersonated && (await this.accounts.resolve(stored.impersonated));
    if (stored.impersonated && !impersonated) {
      await this.save(request, own);
    }
    return impersonated ? Token.of(impersonated, { isRemembered, originalToken: own }) : own;
  }

  /** Stores the token, and gives the session a new id. */
  async save({ session }: Request, token: Token): Promise<void> {
    const { user, isRemembered, attributes } = token.originalToken ?? token;
    session.set(this.key, {
      version: 1,
      user: await this.accounts.referenceTo(user!),
      isRemembered,
      attributes: { ...attributes },
      ...(token.originalToken && { impersonated: await this.accounts.referenceTo(token.user!) }),
    } satisfies StoredLogin);
    session.regenerate();
  }

  isStored({ session }: Request): Promise<boolean> {
    return session.has(this.key);
  }

  /** Removes the login, and keeps the rest of the session under a new id. */
  forget({ session }: Request): void {
    session.remove(this.key);
    session.regenerate();
  }
}
