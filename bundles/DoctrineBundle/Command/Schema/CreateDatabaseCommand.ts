import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { Database } from 'partita/orm';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { CONNECTION } from './common.ts';

export class CreateDatabaseCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:database:create',
    description: 'Create the database of a connection',
    options: {
      connection: CONNECTION,
      ifNotExists: { type: 'boolean', description: 'Succeed when it exists already' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ connection, ifNotExists }: InputOf<typeof CreateDatabaseCommand>, io: ConsoleIO): Promise<void> {
    const database = new Database(this.registry.getConnection(connection));
    if (await database.create()) {
      io.success(`Created the database "${database.name}".`);
    } else if (ifNotExists) {
      io.note(`The database "${database.name}" exists already.`);
    } else {
      const message = `The database "${database.name}" exists already. Pass --if-not-exists to accept that.`;
      throw new ConsoleError('command_failed', message);
    }
  }
}
