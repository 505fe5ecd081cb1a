import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { EntityManager } from 'partita/orm';
import { assertAnyGrant, GRANTS, showGrants } from './grants.ts';
import { checkRoles, type UserInput } from './UserInput.ts';

export class PromoteUserCommand implements Command {
  static readonly definition = defineCommand({
    name: 'user:promote',
    description: 'Give an account roles, or add it to groups',
    ...GRANTS,
  });

  constructor(
    private readonly manager: EntityManager,
    private readonly input: UserInput,
  ) {}

  async execute({ email, roles, group }: InputOf<typeof PromoteUserCommand>, io: ConsoleIO): Promise<void> {
    assertAnyGrant(roles, group);
    const user = await this.input.user(email);
    user.directRoles = [...new Set([...user.directRoles, ...checkRoles(roles)])];
    user.groups.add(...(await this.input.groupsNamed(group)));
    await this.manager.flush();
    await showGrants(user, io);
  }
}
