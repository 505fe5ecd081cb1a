import type { EventDispatcher } from 'partita/event-dispatcher';
import type { EntityManager } from 'partita/orm';
import type { UserPasswordHasher } from 'partita/security';
import type { User } from '../Entity/User.ts';
import { PasswordChangedEvent, UserConfirmedEvent, UserCreatedEvent, UserCreatingEvent } from '../events.ts';

/** The changes to accounts that pages and commands share, with their events. */
export class Accounts {
  constructor(
    private readonly manager: EntityManager,
    private readonly hasher: UserPasswordHasher,
    private readonly events: EventDispatcher,
  ) {}

  async store(user: User): Promise<void> {
    await this.events.dispatch(new UserCreatingEvent(user));
    this.manager.persist(user);
    await this.manager.flush();
  }

  /** Tells listeners of an account that was stored. */
  async announce(user: User): Promise<void> {
    await this.events.dispatch(new UserCreatedEvent(user));
    if (user.confirmedAt !== null) {
      await this.events.dispatch(new UserConfirmedEvent(user));
    }
  }

  /** Sessions, cookies and links hold a digest of the old hash, so this ends them. */
  async changePassword(user: User, password: string, source: PasswordChangedEvent['source']): Promise<void> {
    user.password = await this.hasher.hashPassword(user, password);
    await this.manager.flush();
    await this.events.dispatch(new PasswordChangedEvent(user, source));
  }
}
