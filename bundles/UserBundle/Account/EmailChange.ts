import type { EventDispatcher } from 'partita/event-dispatcher';
import type { Request } from 'partita/http-foundation';
import type { EntityManager } from 'partita/orm';
import type { User } from '../Entity/User.ts';
import type { UserToken } from '../Entity/UserToken.ts';
import { EmailChangedEvent } from '../events.ts';
import type { TrustedUrls } from '../Mail/TrustedUrls.ts';
import type { UserMailer } from '../Mail/UserMailer.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';
import type { FixedTime } from '../Security/FixedTime.ts';
import type { Tokens } from '../Token/Tokens.ts';
import { isUniqueViolation } from './isUniqueViolation.ts';

/** Replaces an account's address, once a link that was sent to the new one has been used. */
export class EmailChange {
  constructor(
    private readonly manager: EntityManager,
    private readonly users: UserRepository,
    private readonly tokens: Tokens,
    private readonly mailer: UserMailer,
    private readonly urls: TrustedUrls,
    private readonly fixedTime: FixedTime,
    private readonly events: EventDispatcher,
  ) {}

  async request(request: Request, user: User, email: string): Promise<void> {
    const page = this.urls.generate(request, 'user_confirm_email');
    // The earlier address may have been a typing mistake, and so a stranger's.
    await this.tokens.revoke(user, 'email_change');
    await this.fixedTime.run(async () => {
      const owner = await this.users.findByAddress(email);
      await (owner === null || owner === user
        ? this.mailer.sendLink({ user, purpose: 'email_change', page, to: email })
        : this.mailer.sendNotice('email_taken', owner.email, { user: owner }));
    });
  }

  /** `taken` when the address has got an account since the link was sent. */
  async confirm(token: UserToken): Promise<'done' | 'spent' | 'taken'> {
    const { user } = token;
    const { email: oldEmail, emailCanonical } = user;
    try {
      if (!(await this.tokens.redeem(token, () => (user.email = token.email)))) {
        return 'spent';
      }
    } catch (error) {
      if (!isUniqueViolation(error)) {
        throw error;
      }
      Object.assign(user, { email: oldEmail, emailCanonical });
      this.manager.reset();
      return 'taken';
    }
    await this.mailer.sendNotice('email_changed', oldEmail, { user });
    await this.events.dispatch(new EmailChangedEvent(user, oldEmail));
    return 'done';
  }
}
