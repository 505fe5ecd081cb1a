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

/** The nearest type for SQL that a mapping has no word for. A `tinyint` is a flag only as `tinyint(1)`. */
function withNearestType(column: StoredColumn, platform: string): StoredColumn {
  const sql = column.stored?.type ?? '';
  if (column.type === 'boolean' && /^tinyint(?!\(1\))/i.test(sql)) {
    const value = /-?\d+/.exec(column.stored?.default ?? '')?.[0];
    return { ...column, type: 'smallint', sqlType: { [platform]: sql }, default: value && Number(value) };
  }
  if (column.sqlType === undefined || column.type !== 'text') {
    return column;
  }
  const length = /^[a-z ]*char[a-z ]*\((\d+)\)$/i.exec(sql)?.[1];
  if (length !== undefined || /^enum\(/i.test(sql)) {
    return { ...column, type: 'string', length: Number(length ?? 255) };
  }
  return /^(real|float|double)[^[]*$/i.test(sql) ? { ...column, type: 'float' } : column;
}

/** On SQLite, a lone `integer` key is the row id, which counts by itself. */
function isRowId({ name, stored }: StoredColumn, { primaryKey }: StoredTable, suffix = ''): boolean {
  return primaryKey?.join() === name && /^integer$/i.test(stored?.type ?? '') && !/rowid/i.test(suffix);
}

export async function readDatabase(tool: SchemaTool): Promise<StoredDatabase> {
  const raw = new Map((await tool.diff({})).unmapped.map((table) => [table.name, table]));
  const platform = tool.entityManager.connection.platform.name;
  const tables = (await tool.readTables()).map((table, _, all): StoredTable => {
    const { columns: listed, stored } = raw.get(table.name) ?? {};
    const columns = table.columns.map((plain, position) => {
      const column = withNearestType({ ...plain, stored: listed?.[position]?.stored }, platform);
      if (platform !== 'sqlite') {
        return column;
      }
      const autoincrement = column.autoincrement || isRowId(column, table, stored?.suffix);
      return withMeantType({ ...column, autoincrement }, table.name, all);
    });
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
