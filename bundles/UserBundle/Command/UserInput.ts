import { ConsoleError, type ConsoleIO } from 'partita/console';
import type { Form, FormFactory } from 'partita/form';
import type { Repository } from 'partita/orm';
import { didYouMean } from 'partita/support';
import type { Group } from '../Entity/Group.ts';
import type { User } from '../Entity/User.ts';
import { NewPasswordType } from '../Form/NewPasswordType.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';

export function fail(message: string): never {
  throw new ConsoleError('command_failed', message);
}

export function assertValid(form: Form): void {
  if (!form.isValid) {
    fail(form.allErrors.map(({ origin, message }) => `${origin.path.split('.')[0] || 'user'}: ${message}`).join('\n'));
  }
}

export function checkRoles(roles: readonly string[]): string[] {
  const wrong = roles.find((role) => !/^ROLE_\w+$/.test(role));
  if (wrong !== undefined) {
    fail(`"${wrong}" is no role. A role is ROLE_ and then letters, digits or underscores, as in ROLE_ADMIN.`);
  }
  return [...new Set(roles)];
}

/** Turns the words of a command line into accounts, groups and passwords. */
export class UserInput {
  constructor(
    private readonly users: UserRepository,
    private readonly groups: Repository<Group>,
    private readonly forms: FormFactory,
  ) {}

  async user(email: string): Promise<User> {
    const user = (await this.users.findByAddress(email)) ?? fail(`No account has the address "${email}".`);
    await user.groups.load();
    return user;
  }

  async groupsNamed(names: readonly string[]): Promise<Group[]> {
    const all = new Map((await this.groups.findAll()).map((group) => [group.name, group]));
    return names.map(
      (name) =>
        all.get(name) ??
        fail(`There is no group "${name}".${didYouMean(name, all.keys()) || ' Make it with user:group.'}`),
    );
  }

  /** Asks for a password that was left out, and holds it to the rules of the pages. */
  async password(given: string | undefined, io: ConsoleIO): Promise<string> {
    const password = given ?? (await io.ask('Password?', { hidden: true }));
    const form = await this.forms
      .createBuilder(null, { csrf_protection: false })
      .add('password', NewPasswordType)
      .getForm();
    assertValid(await form.submit({ password: { first: password, second: password } }));
    return password;
  }
}
