import type { Connection } from '../../connection/Connection.ts';
import { Catalog } from '../model/Catalog.ts';
import type { ForeignKey, Index, Table } from '../model/definitions.ts';
import { foreignKeyName, indexName } from '../model/names.ts';
import { parseCreateTable, type TableText, tokenize } from './parseCreateTable.ts';
import { storedColumn } from './storedColumn.ts';

interface Entry {
  type: string;
  name: string;
  tbl_name: string;
  sql: string | null;
}

interface ColumnRow {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  pk: number;
}

type KeyRow = { id: number; table: string; from: string; to: string | null } & Record<
  'on_update' | 'on_delete',
  ForeignKey['onDelete']
>;

async function readIndexes(connection: Connection, table: string, entries: readonly Entry[]): Promise<Index[]> {
  const rows = await connection.fetchAll<{ name: string; unique: number; column: string | null; desc: number }>(
    `SELECT list.name, list."unique", info.name AS "column", info."desc"
     FROM pragma_index_list(?) list, pragma_index_xinfo(list.name) info
     WHERE list.origin <> 'pk' AND info.key ORDER BY list.seq DESC, info.seqno`,
    [table],
  );
  return [...Map.groupBy(rows, ({ name }) => name)].map(([name, parts]) => {
    const sql = entries.find((entry) => entry.type === 'index' && entry.name === name)?.sql ?? undefined;
    const tokens = tokenize(sql ?? '');
    const list = tokens.find((token) => token.startsWith('(')) ?? '()';
    const where = sql && /^\s*where\b(.*)$/is.exec(sql.slice(sql.indexOf(list) + list.length))?.[1]?.trim();
    const index = { columns: parts.map(({ column }) => column ?? ''), unique: parts[0]!.unique === 1, where };
    const isCustom =
      parts.some(({ column, desc }) => column === null || desc === 1) ||
      tokenize(list.slice(1, -1)).some((token) => /^collate$/i.test(token));
    const mayLackCondition = sql !== undefined && !where && !/^CREATE (UNIQUE )?INDEX `/.test(sql);
    const stored = { sql, isCustom, mayLackCondition, isConstraint: sql === undefined };
    return { name: sql === undefined ? indexName(table, index) : name, ...index, stored };
  });
}

async function readForeignKeys(connection: Connection, table: string, text: TableText): Promise<ForeignKey[]> {
  const rows = await connection.fetchAll<KeyRow>(
    `SELECT id, "table", "from", on_update, on_delete,
       coalesce("to", (SELECT name FROM pragma_table_info(list."table") WHERE pk = list.seq + 1)) AS "to"
     FROM pragma_foreign_key_list(?) list ORDER BY id DESC, seq`,
    [table],
  );
  return [...Map.groupBy(rows, ({ id }) => id).values()].map((parts) => {
    const { table: foreignTable, from, on_delete: onDelete, on_update: onUpdate } = parts[0]!;
    const key = {
      columns: parts.map((part) => part.from),
      foreignTable,
      foreignColumns: parts.map(({ to }) => to ?? 'rowid'),
    };
    const { name = foreignKeyName(table, key), isDeferred } = text.foreignKeys.get(from.toLowerCase()) ?? {};
    return { name, ...key, onDelete, onUpdate, stored: { isDeferred } };
  });
}

async function readTable(connection: Connection, { name, sql }: Entry, entries: readonly Entry[]): Promise<Table> {
  const text = parseCreateTable(sql!);
  const rows = await connection.fetchAll<ColumnRow>('SELECT * FROM pragma_table_xinfo(?)', [name]);
  const key = rows.filter(({ pk }) => pk > 0).sort((left, right) => left.pk - right.pk);
  const columns = rows.map((row) =>
    storedColumn(
      {
        name: row.name,
        type: row.type,
        nullable: row.notnull === 0 && row.pk === 0,
        autoincrement: row.pk > 0 && text.hasAutoincrement,
        default: row.dflt_value ?? undefined,
        ...text.columns.get(row.name.toLowerCase()),
      },
      'sqlite',
    ),
  );
  const triggers = entries.filter(
    ({ type, tbl_name }) => type === 'trigger' && tbl_name.toLowerCase() === name.toLowerCase(),
  );
  return {
    name,
    columns,
    primaryKey: key.map((row) => row.name),
    indexes: await readIndexes(connection, name, entries),
    foreignKeys: await readForeignKeys(connection, name, text),
    stored: { checks: text.checks, suffix: text.suffix, triggers: triggers.map((trigger) => trigger.sql!) },
  };
}

/** MikroORM's reader would split composite foreign keys, reorder primary keys and miss UNIQUE constraints. */
export async function readSqliteCatalog(connection: Connection): Promise<Catalog> {
  const entries = await connection.fetchAll<Entry>('SELECT type, name, tbl_name, sql FROM sqlite_master ORDER BY name');
  // Virtual tables, and the tables that hold their data, belong to their modules.
  const ordinary = await connection.fetchColumn<string>(
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND substr(name, 1, 7) <> 'sqlite_'",
  );
  const catalog = new Catalog({ platform: 'sqlite', ignoresCase: true });
  for (const entry of entries.filter(({ type, name }) => type === 'table' && ordinary.includes(name))) {
    catalog.set(await readTable(connection, entry, entries));
  }
  return catalog;
}
