import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { EntityManager } from 'partita/orm';
import { didYouMean } from 'partita/support';
import { assertAnyGrant, GRANTS, showGrants } from './grants.ts';
import { checkRoles, fail, type UserInput } from './UserInput.ts';

export class DemoteUserCommand implements Command {
  static readonly definition = defineCommand({
    name: 'user:demote',
    description: 'Take roles from an account, or take it out of groups',
    ...GRANTS,
  });

  constructor(
    private readonly manager: EntityManager,
    private readonly input: UserInput,
  ) {}

  async execute({ email, roles, group }: InputOf<typeof DemoteUserCommand>, io: ConsoleIO): Promise<void> {
    assertAnyGrant(roles, group);
    const user = await this.input.user(email);
    const leaving = await this.input.groupsNamed(group);
    for (const role of checkRoles(roles)) {
      const source = user.groups.find((each) => !leaving.includes(each) && each.roles.includes(role));
      if (source !== undefined) {
        fail(
          `${user.email} would keep ${role} through the group "${source.name}". Add --group to take it out of that.`,
        );
      }
      if (role === 'ROLE_USER') {
        fail('Every account has ROLE_USER. To lock one out, set its "enabled" to false.');
      }
      const held = await user.roles;
      if (!held.includes(role)) {
        io.warning(`${user.email} does not have ${role}.${didYouMean(role, held)}`);
      }
    }
    user.directRoles = user.directRoles.filter((role) => !roles.includes(role));
    leaving.forEach((each) => user.groups.remove(each));
    await this.manager.flush();
    await showGrants(user, io);
  }
}
