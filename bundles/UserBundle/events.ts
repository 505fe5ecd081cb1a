import { Event } from 'partita/event-dispatcher';
import type { User } from './Entity/User.ts';

abstract class UserEvent<Account extends User> extends Event {
  constructor(readonly user: Account) {
    super();
  }
}

/** An account is about to be stored. A listener can fill its fields, or add it to groups. */
export class UserCreatingEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.creating';
}

/** An account has been stored. After a registration, nobody has shown yet that the address is theirs. */
export class UserCreatedEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.created';
}

/** An account can log in from now on. It comes once for each. */
export class UserConfirmedEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.confirmed';
}

/** The profile form has been saved. A new address does not count yet. */
export class ProfileUpdatedEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.profile_updated';
}

/** A new address has been confirmed, and has replaced the old one. */
export class EmailChangedEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.email_changed';

  constructor(
    user: Account,
    readonly oldEmail: string,
  ) {
    super(user);
  }
}

/** A new password has been stored. */
export class PasswordChangedEvent<Account extends User = User> extends UserEvent<Account> {
  static override readonly eventName = 'user.password_changed';

  constructor(
    user: Account,
    readonly source: 'profile' | 'reset' | 'command',
  ) {
    super(user);
  }
}
