import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Migrations } from '../Migrations.ts';
import { EM } from './options.ts';

export class StatusCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:status',
    aliases: ['doctrine:migrations:list'],
    description: 'List the migrations, and which of them have run',
    options: {
      em: EM,
      check: { type: 'boolean', description: 'Exit with 1 when one is pending' },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The format of the output' },
    },
  });

  constructor(private readonly migrations: Migrations) {}

  async execute({ em, check, format }: InputOf<typeof StatusCommand>, io: ConsoleIO): Promise<number> {
    const migrators = await this.migrations.migrators(em);
    const lists = migrators.map(async (migrator) =>
      (await migrator.status()).map(({ version, migration, executedAt = null }) => ({
        version,
        connection: migrator.connection.name,
        status: migration === undefined ? 'unavailable' : executedAt === null ? 'pending' : 'executed',
        executedAt,
        description: migration?.description ?? '',
      })),
    );
    const rows = (await Promise.all(lists)).flat();
    const count = (status: string): number => rows.filter((row) => row.status === status).length;
    if (format === 'json') {
      io.json(rows);
    } else {
      const headers = ['Version', 'Connection', 'Status', 'Executed at (UTC)', 'Description'];
      io.table(
        headers,
        rows.map((row) => Object.values(row).map((cell) => cell ?? '')),
      );
      io.writeln(['executed', 'pending', 'unavailable'].map((status) => `${count(status)} ${status}`).join(', '));
    }
    return check && count('pending') > 0 ? Command.FAILURE : Command.SUCCESS;
  }
}
