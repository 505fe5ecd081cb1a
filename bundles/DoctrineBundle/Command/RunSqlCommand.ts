import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

function toPlain(value: unknown): unknown {
  if (value instanceof Uint8Array) {
    return `0x${Buffer.from(value).toString('hex')}`;
  }
  return typeof value === 'bigint' ? String(value) : value;
}

export class RunSqlCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:query:sql',
    aliases: ['dbal:run-sql'],
    description: 'Run one SQL statement, and show its rows or how many it changed',
    arguments: { sql: { required: true, description: 'The statement' } },
    options: {
      connection: { description: 'The connection' },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The format of the output' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ sql, connection, format }: InputOf<typeof RunSqlCommand>, io: ConsoleIO): Promise<void> {
    const result = await this.registry.getConnection(connection).execute(sql);
    const { columns, affected } = result;
    const rows = result.rows.map((row) => row.map(toPlain));
    if (format === 'json') {
      const objects = rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
      io.json(columns.length > 0 ? objects : { affected });
    } else if (columns.length > 0) {
      io.table(
        columns,
        rows.map((row) => row.map((value) => String(value ?? 'NULL'))),
      );
    } else {
      io.success(`${affected} ${affected === 1 ? 'row' : 'rows'} affected.`);
    }
  }
}
