import { hash, randomBytes } from 'node:crypto';
import { type EntityManager, LockMode, type QueryBuilder, type Repository } from 'partita/orm';
import type { User } from '../Entity/User.ts';
import type { UserToken } from '../Entity/UserToken.ts';

export type Purpose = 'confirmation' | 'password_reset' | 'email_change';

export function digestOf(secret: string): string {
  return hash('sha256', secret);
}

function fingerprintOf({ emailCanonical, password, securityStamp, confirmedAt }: User): string {
  return digestOf(JSON.stringify([emailCanonical, password, securityStamp, confirmedAt !== null]));
}

/** Makes, finds and spends the secrets of mailed links. */
export class Tokens {
  constructor(
    private readonly manager: EntityManager,
    private readonly tokens: Repository<UserToken>,
    private readonly tokenLifetimes: Readonly<Record<Purpose, number>>,
  ) {}

  /** Stores a token and gives its secret. Earlier ones stay valid: a stranger's request must not end the owner's link. */
  async issue(user: User, purpose: Purpose, email: string): Promise<{ secret: string; lifetime: number }> {
    const secret = randomBytes(32).toString('hex');
    const lifetime = this.tokenLifetimes[purpose];
    await this.deleting('t.expiresAt <= :now').setParameter('now', new Date()).getQuery().execute();
    this.manager.persist(
      Object.assign(this.tokens.create(), {
        digest: digestOf(secret),
        purpose,
        user,
        email,
        fingerprint: fingerprintOf(user),
        expiresAt: new Date(Date.now() + lifetime * 1000),
      }),
    );
    await this.manager.flush();
    return { secret, lifetime };
  }

  /** The token with its user, if it can still be used for this purpose. */
  async find(digest: string, purpose: Purpose): Promise<UserToken | null> {
    const token = await this.tokens.findOneBy({ digest, purpose }, { load: ['user'] });
    const isLive =
      token !== null &&
      token.expiresAt > new Date() &&
      token.user.enabled &&
      token.fingerprint === fingerprintOf(token.user);
    return isLive ? token : null;
  }

  /** Spends a token, ends its user's others, and saves `change`, all or nothing. False if another request was first. */
  redeem({ digest, user }: UserToken, change: () => void): Promise<boolean> {
    return this.manager.transactional(async () => {
      // Without the lock, two tokens of one user would each wait to delete the other.
      await this.manager.lock(user, LockMode.PESSIMISTIC_WRITE);
      const spent = await this.deleting('t.digest = :digest').setParameter('digest', digest).getQuery().execute();
      if (spent === 0) {
        return false;
      }
      await this.deleting('t.user = :user').setParameter('user', user).getQuery().execute();
      change();
      return true;
    });
  }

  async revoke(user: User, purpose: Purpose): Promise<void> {
    await this.deleting('t.user = :user AND t.purpose = :purpose')
      .setParameters({ user, purpose })
      .getQuery()
      .execute();
  }

  private deleting(condition: string): QueryBuilder<UserToken> {
    return this.tokens.createQueryBuilder('t').delete().where(condition);
  }
}
