import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Accounts } from '../Account/Accounts.ts';
import type { UserInput } from './UserInput.ts';

export class ChangePasswordCommand implements Command {
  static readonly definition = defineCommand({
    name: 'user:change-password',
    description: "Set an account's password, which ends its sessions",
    arguments: { email: { required: true, description: 'The address of the account' } },
    options: { password: { description: 'Asked for if left out, which keeps it out of the shell history' } },
  });

  constructor(
    private readonly accounts: Accounts,
    private readonly input: UserInput,
  ) {}

  async execute({ email, password }: InputOf<typeof ChangePasswordCommand>, io: ConsoleIO): Promise<void> {
    const user = await this.input.user(email);
    await this.accounts.changePassword(user, await this.input.password(password, io), 'command');
    io.success(`Changed the password of ${user.email}.`);
    if (user.confirmedAt === null || !user.enabled) {
      io.warning(`The account cannot log in, as it is ${user.enabled ? 'not confirmed' : 'disabled'}.`);
    }
  }
}
