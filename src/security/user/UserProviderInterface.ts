import type { MaybePromise } from '../../support/index.ts';
import type { UserInterface } from './UserInterface.ts';

/** Finds users. Only the first method is required. */
export interface UserProviderInterface<User extends UserInterface = UserInterface> {
  /** The user of that name, or null. The name is whatever a client typed. */
  loadUserByIdentifier(identifier: string): MaybePromise<User | null | undefined>;
  /** What sessions and cookies hold in place of the identifier, so that it can change. It needs `loadUserByKey`. */
  keyOf?(user: User): MaybePromise<string>;
  /** The user with that result of `keyOf`, or null. */
  loadUserByKey?(key: string): MaybePromise<User | null | undefined>;
  /** Stores a better hash of the same password, and sets it on the user. */
  upgradePassword?(user: User, hash: string): MaybePromise<void>;
  /** Whether the user is one of this provider's. A chain asks it of a user that it has not loaded itself. */
  supportsUser?(user: UserInterface): MaybePromise<boolean>;
}

export async function keyOf(provider: UserProviderInterface, user: UserInterface): Promise<string> {
  return provider.keyOf && provider.loadUserByKey ? provider.keyOf(user) : user.userIdentifier;
}

export async function loadByKey(provider: UserProviderInterface, key: string): Promise<UserInterface | undefined> {
  const user =
    provider.keyOf && provider.loadUserByKey ? provider.loadUserByKey(key) : provider.loadUserByIdentifier(key);
  return (await user) ?? undefined;
}
