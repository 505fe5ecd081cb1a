import { createHmac, timingSafeEqual } from 'node:crypto';
import { AccountStatusError, AuthenticationError } from '../authentication/errors.ts';
import { SecurityError } from '../SecurityError.ts';
import { InMemoryUser } from './InMemoryUser.ts';
import type { UserCheckerInterface } from './UserCheckerInterface.ts';
import { passwordOf, type UserInterface } from './UserInterface.ts';
import { keyOf, loadByKey, type UserProviderInterface } from './UserProviderInterface.ts';

const MAX_IDENTIFIER_LENGTH = 4096;

/** A user as a session or a cookie holds it. It stops working when the password or the security stamp changes. */
export interface UserReference {
  readonly key: string;
  readonly seal: string;
}

/** Compares in a time that does not depend on where the texts differ. */
export function isSameText(left: string, right: string): boolean {
  const [first, second] = [Buffer.from(left), Buffer.from(right)];
  return first.length === second.length && timingSafeEqual(first, second);
}

/** What a seal covers. Comparing two of these tells whether a user's credentials have changed. */
export function credentialsOf(user: UserInterface): string {
  return JSON.stringify([passwordOf(user), user.securityStamp]);
}

/** The users of one firewall: its provider, its checkers, and the references that outlive a request. */
export class Accounts {
  constructor(
    private readonly context: string,
    private readonly secret: string,
    private readonly users: UserProviderInterface | undefined,
    private readonly checkers: readonly UserCheckerInterface[],
  ) {
    const idle = checkers.find((checker) => !checker.checkPreAuth && !checker.checkPostAuth);
    if (idle !== undefined) {
      throw new SecurityError(
        'invalid_firewall',
        `The user checker ${idle.constructor.name} would let every account in. Give it a method checkPreAuth() or checkPostAuth().`,
      );
    }
  }

  get provider(): UserProviderInterface {
    if (this.users === undefined) {
      throw new SecurityError(
        'invalid_firewall',
        `The firewall "${this.context}" must load a user, and has no provider. Set its "provider", or give the passport "loadUser".`,
      );
    }
    return this.users;
  }

  /** The user with a name from a client. A name that a database would choke on belongs to nobody. */
  async find(identifier: string): Promise<UserInterface | undefined> {
    const isPossible = identifier !== '' && identifier.length <= MAX_IDENTIFIER_LENGTH && !identifier.includes('\0');
    return (isPossible && (await this.provider.loadUserByIdentifier(identifier))) || undefined;
  }

  /** Why the account may not be used, by the checks that come before or after the credentials. */
  async refusalOf(user: UserInterface, stage?: 'before' | 'after'): Promise<AuthenticationError | undefined> {
    try {
      for (const checker of stage === 'after' ? [] : this.checkers) {
        await checker.checkPreAuth?.(user);
      }
      if (stage === 'before') {
        return undefined;
      }
      for (const checker of this.checkers) {
        await checker.checkPostAuth?.(user);
      }
      return user instanceof InMemoryUser && !user.enabled ? new AccountStatusError() : undefined;
    } catch (error) {
      if (error instanceof AuthenticationError) {
        return error;
      }
      throw error;
    }
  }

  async referenceTo(user: UserInterface): Promise<UserReference> {
    const key = await keyOf(this.provider, user);
    return { key, seal: this.sign('user', key, credentialsOf(user)) };
  }

  /** The user, if they still exist, have the same credentials and pass the checkers. */
  async resolve({ key, seal }: UserReference): Promise<UserInterface | undefined> {
    const user = await loadByKey(this.provider, key);
    const isUnchanged = user !== undefined && isSameText(seal, this.sign('user', key, credentialsOf(user)));
    return isUnchanged && (await this.refusalOf(user)) === undefined ? user : undefined;
  }

  /** A signature that is valid for one purpose in this firewall's context. */
  sign(purpose: string, ...parts: string[]): string {
    const text = JSON.stringify(['partita.security', this.context, purpose, ...parts]);
    return createHmac('sha256', this.secret).update(text).digest('base64url');
  }
}
