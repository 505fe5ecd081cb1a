import { InMemoryUser } from './InMemoryUser.ts';
import type { UserInterface } from './UserInterface.ts';
import type { UserProviderInterface } from './UserProviderInterface.ts';

interface ListedUser {
  readonly identifier: string;
  readonly password?: string | null | undefined;
  readonly roles?: readonly string[] | undefined;
  readonly enabled?: boolean | undefined;
}

/** A fixed list of users. Their names match in any case. */
export class InMemoryUserProvider implements UserProviderInterface<InMemoryUser> {
  private readonly users: ReadonlyMap<string, ListedUser>;

  constructor(users: readonly ListedUser[]) {
    this.users = new Map(users.map((user) => [user.identifier.toLowerCase(), user]));
  }

  loadUserByIdentifier(identifier: string): InMemoryUser | null {
    const user = this.users.get(identifier.toLowerCase());
    // A new object each time: what one request does to it must not reach another.
    return user ? new InMemoryUser(user.identifier, [...(user.roles ?? [])], user.password, user.enabled) : null;
  }

  supportsUser(user: UserInterface): boolean {
    return user instanceof InMemoryUser && this.users.has(user.userIdentifier.toLowerCase());
  }
}
