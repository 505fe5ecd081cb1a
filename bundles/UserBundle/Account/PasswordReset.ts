import type { EventDispatcher } from 'partita/event-dispatcher';
import type { Request } from 'partita/http-foundation';
import type { UserPasswordHasher } from 'partita/security';
import type { UserToken } from '../Entity/UserToken.ts';
import { PasswordChangedEvent, UserConfirmedEvent } from '../events.ts';
import type { TrustedUrls } from '../Mail/TrustedUrls.ts';
import type { UserMailer } from '../Mail/UserMailer.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';
import type { FixedTime } from '../Security/FixedTime.ts';
import type { Tokens } from '../Token/Tokens.ts';

/** Lets whoever reads an account's mail choose its password. */
export class PasswordReset {
  constructor(
    private readonly users: UserRepository,
    private readonly hasher: UserPasswordHasher,
    private readonly tokens: Tokens,
    private readonly mailer: UserMailer,
    private readonly urls: TrustedUrls,
    private readonly fixedTime: FixedTime,
    private readonly events: EventDispatcher,
  ) {}

  async request(request: Request, email: string): Promise<void> {
    const page = this.urls.generate(request, 'user_reset');
    await this.fixedTime.run(async () => {
      const user = await this.users.findByAddress(email);
      if (user?.enabled) {
        await this.mailer.sendLink({ user, purpose: 'password_reset', page });
      }
    });
  }

  /** The link came by mail, so it confirms the address too. False if another request has spent the token. */
  async reset(token: UserToken, password: string): Promise<boolean> {
    const { user } = token;
    const wasConfirmed = user.confirmedAt !== null;
    const hash = await this.hasher.hashPassword(user, password);
    const isDone = await this.tokens.redeem(token, () => {
      user.password = hash;
      user.confirmedAt ??= new Date();
    });
    if (!isDone) {
      return false;
    }
    await this.mailer.sendNotice('password_changed', user.email, { user });
    if (!wasConfirmed) {
      await this.events.dispatch(new UserConfirmedEvent(user));
    }
    await this.events.dispatch(new PasswordChangedEvent(user, 'reset'));
    return true;
  }
}
