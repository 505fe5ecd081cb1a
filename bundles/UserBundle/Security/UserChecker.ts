import { AccountStatusError, type UserCheckerInterface, type UserInterface } from 'partita/security';
import { User } from '../Entity/User.ts';

/** Keeps unconfirmed and disabled accounts out of every firewall. */
export class UserChecker implements UserCheckerInterface {
  /**
   * This refusal looks like a wrong password. A message of its own would let anyone register an address and then log in
   * with it, to learn whether it had been free.
   */
  checkPreAuth(user: UserInterface): void {
    if (user instanceof User && user.confirmedAt === null) {
      throw new AccountStatusError('The address of this account is not confirmed.');
    }
  }

  checkPostAuth(user: UserInterface): void {
    if (user instanceof User && !user.enabled) {
      throw new AccountStatusError();
    }
  }
}
