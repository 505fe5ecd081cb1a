import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { PasswordHasherInterface } from 'partita/security';
import { didYouMean } from 'partita/support';

/** A shell drops backslashes that are not quoted. */
function simplify(name: string): string {
  return name.replace(/[\\/]/g, '');
}

export class HashPasswordCommand implements Command {
  static readonly definition = defineCommand({
    name: 'security:hash-password',
    description: 'Print the hash of a password',
    help: 'Leave the password out to be asked for it, which keeps it out of the history of your shell.',
    arguments: { password: { description: 'The password' } },
    options: { userClass: { description: 'The key in security.password_hashers. By default the first class there' } },
  });

  /** @param hashers By class, and last the default one. */
  constructor(private readonly hashers: ReadonlyArray<readonly [string, PasswordHasherInterface]>) {}

  async execute({ password, userClass }: InputOf<typeof HashPasswordCommand>, io: ConsoleIO): Promise<void> {
    const [, hasher] =
      this.hashers.find(([key]) => userClass === undefined || simplify(key) === simplify(userClass)) ?? [];
    if (hasher === undefined) {
      const hint =
        didYouMean(userClass!, this.suggest('userClass')) || ` There are: ${this.suggest('userClass').join(', ')}.`;
      throw new ConsoleError('command_failed', `No hasher is configured for "${userClass}".${hint}`);
    }
    const validate = (text: string): string | undefined => (text === '' ? 'The password cannot be empty.' : undefined);
    io.writeln(await hasher.hash(password ?? (await io.ask('Password?', { hidden: true, validate }))));
  }

  suggest(key: string): string[] {
    return key === 'userClass' ? this.hashers.map(([name]) => name) : [];
  }
}
