import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { Database } from 'partita/orm';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { agrees, CONNECTION } from './common.ts';

export class DropDatabaseCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:database:drop',
    description: 'Drop the database of a connection, with all its data',
    options: {
      connection: CONNECTION,
      ifExists: { type: 'boolean', description: 'Succeed when it does not exist' },
      force: { type: 'boolean', short: 'f', description: 'Drop it without asking' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ connection, ifExists, force }: InputOf<typeof DropDatabaseCommand>, io: ConsoleIO): Promise<number> {
    const target = this.registry.getConnection(connection);
    const database = new Database(target);
    if (!(await database.exists())) {
      const message = `The database "${database.name}" does not exist.`;
      if (!ifExists) {
        throw new ConsoleError('command_failed', `${message} Pass --if-exists to accept that.`);
      }
      io.note(message);
      return Command.SUCCESS;
    }
    if (!force) {
      io.warning(`This destroys the database "${database.name}" and all its data.`);
      if (!(await agrees(io, 'Drop it?'))) {
        return Command.FAILURE;
      }
    }
    await database.drop();
    for (const manager of Object.values(this.registry.managers).filter((other) => other.connection === target)) {
      await manager.cache.evictAll();
    }
    io.success(`Dropped the database "${database.name}".`);
    return Command.SUCCESS;
  }
}
