import type { MaybePromise } from '../../support/index.ts';
import type { UserInterface } from './UserInterface.ts';

/**
 * Refuses accounts by throwing an `AuthenticationError`. It runs at every kind of login, and again whenever a session
 * is resumed, so a refusal takes effect at once.
 */
export interface UserCheckerInterface {
  /** Runs before the credentials are checked. The client is told only that they are wrong. */
  checkPreAuth?(user: UserInterface): MaybePromise<void>;
  /** Runs once the credentials are known to be right. The client sees the error's message. */
  checkPostAuth?(user: UserInterface): MaybePromise<void>;
}
