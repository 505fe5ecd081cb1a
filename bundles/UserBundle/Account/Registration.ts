import type { EventDispatcher } from 'partita/event-dispatcher';
import type { Request } from 'partita/http-foundation';
import type { EntityManager } from 'partita/orm';
import type { UserPasswordHasher } from 'partita/security';
import type { User } from '../Entity/User.ts';
import type { UserToken } from '../Entity/UserToken.ts';
import { UserConfirmedEvent } from '../events.ts';
import type { TrustedUrls } from '../Mail/TrustedUrls.ts';
import type { UserMailer } from '../Mail/UserMailer.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';
import type { FixedTime } from '../Security/FixedTime.ts';
import type { Tokens } from '../Token/Tokens.ts';
import type { Accounts } from './Accounts.ts';
import { isUniqueViolation } from './isUniqueViolation.ts';

/** The way from the registration form to an account that can log in. */
export class Registration {
  constructor(
    private readonly manager: EntityManager,
    private readonly users: UserRepository,
    private readonly accounts: Accounts,
    private readonly hasher: UserPasswordHasher,
    private readonly tokens: Tokens,
    private readonly mailer: UserMailer,
    private readonly urls: TrustedUrls,
    private readonly fixedTime: FixedTime,
    private readonly events: EventDispatcher,
  ) {}

  /** An address that has an account gets a link to choose a password. A stranger's form changes nothing in it. */
  async register(request: Request, user: User, password: string): Promise<void> {
    const confirmPage = this.urls.generate(request, 'user_confirm');
    const resetPage = this.urls.generate(request, 'user_reset');
    user.password = await this.hasher.hashPassword(user, password);
    const store = async (): Promise<User | null> =>
      (await this.users.findByAddress(user.email)) ?? this.storeOrFindRival(user);
    await this.fixedTime.runAfter(store, async (owner) => {
      if (owner === null) {
        // Neither a failing mail nor a failing listener keeps the other from its turn.
        await this.mailer
          .sendLink({ user, purpose: 'confirmation', page: confirmPage })
          .finally(() => this.accounts.announce(user));
      } else if (owner.enabled) {
        const template = 'already_registered';
        await this.mailer.sendLink({ user: owner, purpose: 'password_reset', page: resetPage, template });
      }
    });
  }

  async resend(request: Request, email: string): Promise<void> {
    const page = this.urls.generate(request, 'user_confirm');
    await this.fixedTime.run(async () => {
      const user = await this.users.findByAddress(email);
      if (user?.enabled && user.confirmedAt === null) {
        await this.mailer.sendLink({ user, purpose: 'confirmation', page });
      }
    });
  }

  /** False if another request has spent the token. */
  async confirm(token: UserToken): Promise<boolean> {
    const isDone = await this.tokens.redeem(token, () => (token.user.confirmedAt = new Date()));
    if (isDone) {
      await this.events.dispatch(new UserConfirmedEvent(token.user));
    }
    return isDone;
  }

  /** Null when the user was stored; otherwise the account that a concurrent request has just made for the address. */
  private async storeOrFindRival(user: User): Promise<User | null> {
    try {
      await this.accounts.store(user);
      return null;
    } catch (error) {
      if (!isUniqueViolation(error)) {
        throw error;
      }
      this.manager.reset();
      const rival = await this.users.findByAddress(user.email);
      // Hashes are salted, so the same one means that this is the user's own row, and that a listener has failed.
      if (rival === null || rival.password === user.password) {
        throw error;
      }
      return rival;
    }
  }
}
