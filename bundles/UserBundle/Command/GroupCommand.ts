import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { EntityManager, Repository } from 'partita/orm';
import type { Validator } from 'partita/validator';
import type { Group } from '../Entity/Group.ts';
import { checkRoles, fail, type UserInput } from './UserInput.ts';

export class GroupCommand implements Command {
  static readonly definition = defineCommand({
    name: 'user:group',
    description: 'List the groups, or create, change or delete one',
    arguments: {
      name: { description: 'The group, which is created if it is new' },
      roles: { list: true, description: 'They replace the roles that it has' },
    },
    options: { delete: { type: 'boolean', description: 'Deletes the group. Its members keep their accounts' } },
  });

  constructor(
    private readonly manager: EntityManager,
    private readonly groups: Repository<Group>,
    private readonly input: UserInput,
    private readonly validator: Validator,
  ) {}

  async execute({ name, roles, delete: deletes }: InputOf<typeof GroupCommand>, io: ConsoleIO): Promise<void> {
    if (deletes) {
      if (name === undefined || roles.length > 0) {
        fail('--delete takes the name of a group, and no roles.');
      }
      this.manager.remove(...(await this.input.groupsNamed([name])));
    } else if (name !== undefined) {
      const group = (await this.groups.findOneBy({ name })) ?? Object.assign(this.groups.create(), { name });
      group.roles = roles.length > 0 ? checkRoles(roles) : group.roles;
      await this.validator.assertValid(group);
      this.manager.persist(group);
    }
    await this.manager.flush();
    const all = await this.groups.findAll({ orderBy: { name: 'ASC' } });
    io.table(
      ['Group', 'Roles'],
      all.map((group) => [group.name, group.roles.join(', ')]),
    );
  }
}
