import { didYouMean } from '../../support/index.ts';
import type { Connection } from '../connection/Connection.ts';
import type { TableDefinition } from './model/definitions.ts';
import { findNamed, splitName } from './model/names.ts';
import { sortTables } from './model/sortTables.ts';
import { SchemaError } from './SchemaError.ts';

export interface PurgeOptions {
  /** The tables that keep their rows. */
  readonly except?: readonly string[];
  /** Has generated ids start at the beginning again. On MySQL this commits an open transaction. */
  readonly resetIds?: boolean;
}

async function resetIds(connection: Connection, { name, columns }: TableDefinition): Promise<void> {
  const column = columns.find(({ autoincrement }) => autoincrement);
  const quoted = connection.platform.quoteTable(splitName(name));
  // The ORM may hold reserved values of a mapped sequence, so that one is never turned back.
  if (column === undefined || (column.sequence !== undefined && connection.platform.name === 'postgresql')) {
    return;
  }
  if (connection.platform.name === 'mysql') {
    await connection.run(`ALTER TABLE ${quoted} AUTO_INCREMENT = 1`);
  } else if (connection.platform.name === 'postgresql') {
    const sequence = await connection.fetchValue<string>('SELECT coalesce(pg_get_serial_sequence(?, ?), ?)', [
      quoted,
      column.name,
      connection.platform.quoteTable(splitName(`${name}_${column.name}_seq`)),
    ]);
    // Unlike setval(), this is rolled back with the transaction.
    await connection.run(`ALTER SEQUENCE ${sequence} RESTART`);
  } else if (await connection.fetchValue("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")) {
    await connection.executeStatement('DELETE FROM sqlite_sequence WHERE name = ? COLLATE NOCASE', [
      name.replace('.', '__'),
    ]);
  }
}

/** Deletes all rows with foreign keys on: optional references are cut, and then children go before their parents. */
export async function purgeTables(
  connection: Connection,
  all: readonly TableDefinition[],
  options: PurgeOptions,
): Promise<void> {
  const { platform } = connection;
  const { except = [] } = options;
  const names = all.map(({ name }) => name);
  for (const name of except.filter((excepted) => !names.includes(excepted))) {
    throw new SchemaError('invalid_change', `No entity is mapped to the table "${name}".${didYouMean(name, names)}`);
  }
  const purged = all.filter(({ name }) => !except.includes(name));
  const optionalOf = (table: TableDefinition, columns: readonly string[]): string[] =>
    columns.filter((name) => findNamed(table.columns, name)!.nullable);
  const required = purged.map((table) => ({
    ...table,
    foreignKeys: table.foreignKeys?.filter(({ columns }) => optionalOf(table, columns).length === 0),
  }));
  const order = sortTables(required).map(({ name }) => name);
  await connection.transactional(async () => {
    for (const table of all) {
      const quoted = platform.quoteTable(splitName(table.name));
      for (const { columns, foreignTable } of table.foreignKeys?.filter((key) => order.includes(key.foreignTable)) ??
        []) {
        const [optional] = optionalOf(table, columns).map((name) => platform.quoteIdentifier(name));
        const isSet = `${platform.quoteIdentifier(columns[0]!)} IS NOT NULL`;
        if (
          except.includes(table.name) &&
          (await connection.query(`SELECT 1 FROM ${quoted} WHERE ${isSet} LIMIT 1`)).length > 0
        ) {
          throw new SchemaError(
            'rows_in_the_way',
            `The rows of "${table.name}" are to stay, but refer to "${foreignTable}". Exclude that table too.`,
          );
        }
        if (
          optional !== undefined &&
          !except.includes(table.name) &&
          order.indexOf(foreignTable) >= order.indexOf(table.name)
        ) {
          await connection.run(`UPDATE ${quoted} SET ${optional} = NULL`);
        }
      }
    }
    for (const name of order.toReversed()) {
      await connection.run(`DELETE FROM ${platform.quoteTable(splitName(name))}`);
    }
  });
  for (const table of options.resetIds ? purged : []) {
    await resetIds(connection, table);
  }
}
