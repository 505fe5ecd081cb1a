import type { MaybePromise } from '../../support/index.ts';

/** Someone who can be logged in. Any class can be one; getters count as properties. */
export interface UserInterface {
  /** The unique name that the user is known by, such as an email address. */
  readonly userIdentifier: string;
  /** Read once in each request that needs the user. A getter may return a promise, to load groups first. */
  readonly roles: MaybePromise<readonly string[]>;
  /** Changing it ends the user's other sessions and remember-me cookies, as changing the password does. */
  readonly securityStamp?: string | number | null | undefined;
}

/** A user who can log in with a password. */
export interface PasswordAuthenticatedUserInterface extends UserInterface {
  /** The hash. With null, no password is accepted. */
  readonly password: string | null;
}

/** The hash of any user's password, if there is one. */
export function passwordOf(user: UserInterface): string | undefined {
  return (user as Partial<PasswordAuthenticatedUserInterface>).password || undefined;
}
