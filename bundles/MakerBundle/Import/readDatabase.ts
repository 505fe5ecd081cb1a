import type { SchemaTool } from 'partita/orm';
import { quote } from '../Code/literals.ts';
import type { StoredColumn, StoredTable } from './ImportPlan.ts';

export interface StoredDatabase {
  readonly tables: readonly StoredTable[];
  /** Those that no entity maps and nothing else owns. Their columns have their SQL. */
  readonly unmapped: readonly StoredTable[];
  /** By table, the checks and indexes that no mapping can describe. */
  readonly extras: ReadonlyMap<string, readonly string[]>;
}

/** SQLite makes every generated id an `integer`. The columns that refer to it show what it was meant to be. */
function withMeantType(column: StoredColumn, table: string, tables: readonly StoredTable[]): StoredColumn {
  const [referring] = tables.flatMap(({ columns, foreignKeys = [] }) =>
    foreignKeys
      .filter((key) => key.foreignTable === table && key.foreignColumns.join() === column.name)
      .flatMap((key) => columns.filter(({ name, type }) => name === key.columns[0] && /^(big|small)int$/.test(type))),
  );
  return column.autoincrement && referring ? { ...column, type: referring.type, unsigned: referring.unsigned } : column;
}

export async function readDatabase(tool: SchemaTool): Promise<StoredDatabase> {
  const raw = new Map((await tool.diff({})).unmapped.map((table) => [table.name, table]));
  const isSqlite = tool.entityManager.connection.platform.name === 'sqlite';
  const tables = (await tool.readTables()).map((table, _, all): StoredTable => {
    const columns = table.columns.map((column, position) => ({
      ...(isSqlite ? withMeantType(column, table.name, all) : column),
      stored: raw.get(table.name)?.columns[position]?.stored,
    }));
    return { ...table, columns };
  });
  const extras = [...raw.values()].map(({ name, indexes, stored }): [string, string[]] => [
    name,
    [
      ...indexes.filter((index) => index.stored?.isCustom).map((index) => `the index ${quote(index.name)}`),
      ...(stored?.checks ?? []).map(({ sql }) => sql),
    ],
  ]);
  return { tables, unmapped: tables.filter(({ name }) => raw.has(name)), extras: new Map(extras) };
}
