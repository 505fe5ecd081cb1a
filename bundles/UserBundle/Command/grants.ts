import type { ConsoleIO } from 'partita/console';
import type { User } from '../Entity/User.ts';
import { fail } from './UserInput.ts';

/** The command line that `user:promote` and `user:demote` share. */
export const GRANTS = {
  arguments: {
    email: { required: true, description: 'The address of the account' },
    roles: { list: true, description: 'Such as ROLE_ADMIN' },
  },
  options: { group: { list: true, description: 'The name of a group' } },
} as const;

export function assertAnyGrant(roles: readonly string[], groups: readonly string[]): void {
  if (roles.length + groups.length === 0) {
    fail('Name a role, such as ROLE_ADMIN, or a group with --group.');
  }
}

export async function showGrants(user: User, io: ConsoleIO): Promise<void> {
  io.definitionList({
    Account: user.email,
    Roles: (await user.roles).join(', '),
    Groups: user.groups.map(({ name }) => name).join(', ') || 'none',
  });
}
