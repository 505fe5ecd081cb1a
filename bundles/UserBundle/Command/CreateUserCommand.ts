import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { FormFactory } from 'partita/form';
import type { ClassMetadata } from 'partita/mapping';
import { type EntityManager, OrmError } from 'partita/orm';
import type { UserPasswordHasher } from 'partita/security';
import { didYouMean } from 'partita/support';
import type { Accounts } from '../Account/Accounts.ts';
import { User } from '../Entity/User.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';
import { assertValid, checkRoles, fail, type UserInput } from './UserInput.ts';

const MANAGED = ['email', 'emailCanonical', 'password', 'securityStamp', 'directRoles'];
const BOOLEANS = new Map(Object.entries({ true: '1', yes: '1', 1: '1', false: null, no: null, 0: null }));

/** The properties that `--set` takes, each with whether a row needs a value for it. */
function propertiesOf({
  fields,
  associations,
  identifier,
  idGenerator,
  versionField,
}: ClassMetadata): Map<string, boolean> {
  const generated = [versionField, ...(idGenerator.strategy === 'NONE' ? [] : identifier)];
  return new Map([
    ...Object.values(fields)
      .filter((field) => !field.generated && !field.embeddedIn && ![...MANAGED, ...generated].includes(field.name))
      .map(({ name, nullable, options }) => [name, !nullable && options.default === undefined] as const),
    ...Object.values(associations)
      .filter(({ toMany, joinColumns }) => !toMany && joinColumns.length > 0)
      .map(({ name, joinColumns }) => [name, joinColumns.some((column) => !column.nullable)] as const),
  ]);
}

export class CreateUserCommand implements Command {
  static readonly definition = defineCommand({
    name: 'user:create',
    description: 'Create an account that can log in at once',
    help: 'It asks for the password, and for required fields of your user class that --set leaves out. It sends no mail.',
    arguments: { email: { required: true, description: 'The address of the account' } },
    options: {
      password: { description: 'Asked for if left out, which keeps it out of the shell history' },
      role: { list: true, description: 'A role, such as ROLE_ADMIN' },
      group: { list: true, description: 'The name of a group to join' },
      set: {
        list: true,
        description: 'A field of your user class, as in --set displayName=Editor; an id for a relation',
      },
    },
  });

  constructor(
    private readonly manager: EntityManager,
    private readonly users: UserRepository,
    private readonly accounts: Accounts,
    private readonly hasher: UserPasswordHasher,
    private readonly forms: FormFactory,
    private readonly input: UserInput,
  ) {}

  async execute(
    { email, password, role, group, set }: InputOf<typeof CreateUserCommand>,
    io: ConsoleIO,
  ): Promise<void> {
    if (await this.users.findByAddress(email)) {
      fail(`An account has the address "${email}" already. Change it with user:promote or user:change-password.`);
    }
    const user = Object.assign(this.users.create(), { directRoles: checkRoles(role), confirmedAt: new Date() });
    user.groups.add(...(await this.input.groupsNamed(group)));

    const properties = propertiesOf(this.manager.getClassMetadata(User));
    const values = new Map([['email', email], ...set.map((text) => this.parse(text, properties))]);
    const findMissing = (): string[] =>
      [...properties.keys()].filter(
        (name) => properties.get(name) && !values.has(name) && Reflect.get(user, name) === undefined,
      );
    for (const name of findMissing()) {
      // It may stay empty, since a listener or a behaviour may be about to fill it.
      const answer = await io.ask(`${name}?`, { default: '' });
      if (answer !== '') {
        values.set(name, answer);
      }
    }
    await this.fill(user, values);
    user.password = await this.hasher.hashPassword(user, await this.input.password(password, io));

    await this.accounts.store(user).catch((error: unknown) => {
      const options = findMissing().map((name) => `--set ${name}=...`);
      if (error instanceof OrmError && options.length > 0) {
        fail(`The account lacks a value that its table needs. Add ${options.join(' ')}`);
      }
      throw error;
    });
    await this.accounts.announce(user);
    io.success(`Created the account ${user.email}.`);
  }

  private parse(text: string, properties: ReadonlyMap<string, boolean>): [string, string] {
    const [, name = '', value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? fail(`Write --set name=value, not "${text}".`);
    if (!properties.has(name)) {
      const hint = didYouMean(name, properties.keys()) || ` It takes ${[...properties.keys()].join(', ')}.`;
      fail(`--set knows no field "${name}".${hint}`);
    }
    return [name, value];
  }

  /** A form converts each text by its column, and checks the user by its class's constraints. */
  private async fill(user: User, values: ReadonlyMap<string, string>): Promise<void> {
    const { fields } = this.manager.getClassMetadata(User);
    const draft = this.forms.createBuilder<unknown>(user, { data_class: User, csrf_protection: false });
    const submitted: Record<string, string | null> = {};
    for (const [name, text] of values) {
      const value = fields[name]?.type === 'boolean' ? BOOLEANS.get(text) : text;
      submitted[name] = value === undefined ? fail(`${name}: Write true or false, not "${text}".`) : value;
      draft.add(name);
    }
    const form = await draft.getForm();
    assertValid(await form.submit(submitted));
  }
}
