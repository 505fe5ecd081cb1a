import { type Command, type ConsoleIO, defineCommand } from 'partita/console';
import type { Repository } from 'partita/orm';
import type { User } from '../Entity/User.ts';

export class PrepareCommand implements Command {
  static readonly definition = defineCommand({
    name: 'app:prepare',
    description: 'Create and migrate the database, and fill it if it is empty',
  });

  constructor(private readonly users: Repository<User>) {}

  async execute(_input: unknown, io: ConsoleIO): Promise<number> {
    const run = (...words: string[]): Promise<number> => io.runCommand([...words, '--quiet', '--no-interaction']);
    const failure =
      (await run('doctrine:database:create', '--if-not-exists')) || (await run('doctrine:migrations:migrate'));
    return failure || ((await this.users.count()) === 0 ? run('doctrine:fixtures:load', '--append') : 0);
  }
}
