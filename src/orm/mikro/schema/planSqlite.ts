import { sqliteCast } from '../../schema/columns/sqliteCast.ts';
import type { Catalog } from '../../schema/model/Catalog.ts';
import type { Column, Table } from '../../schema/model/definitions.ts';
import { findNamed, sameNames } from '../../schema/model/names.ts';
import { type NativeSchema, sourceOf } from './NativeSchema.ts';

/** The statement that creates the table, then those of its indexes. */
function createTable(native: NativeSchema, table: Table): string[] {
  const described = native.table(table);
  described.setForeignKeys(Object.fromEntries(table.foreignKeys.map((key, at) => [at, native.foreignKey(table, key)])));
  const [create, ...indexes] = native.helper.createTable(described);
  const { checks = [], suffix = '' } = table.stored ?? {};
  const kept = checks.filter(({ column }) => column === undefined || findNamed(table.columns, column));
  return [`${create!.slice(0, -2)}${kept.map(({ sql }) => `, ${sql}`).join('')}) ${suffix}`, ...indexes];
}

/** Copies the rows to a new table, which then takes the name. Foreign keys must be off, or child rows would go. */
function rebuild(native: NativeSchema, from: Table, to: Table): string[] {
  const name = native.nameOf(to.name);
  const [quoted, temporary] = [native.quote(name), native.quote(`${name}__rebuilt`)];
  const [create, ...indexes] = createTable(native, to);
  const copied = to.columns.filter((column) => findNamed(from.columns, column.name) && !column.stored?.generated);
  const list = copied.map((column) => native.quote(column.name)).join(', ') || 'rowid';
  const values = copied.map((column) =>
    sqliteCast(native.quote(column.name), findNamed(from.columns, column.name)!, column),
  );
  const [oldName, newName] = [native.quoteText(name), native.quoteText(`${name}__rebuilt`)];
  // Without its counter the table would give out the ids of deleted rows again.
  const counter = `insert into sqlite_sequence (name, seq) select ${newName}, seq from sqlite_sequence where name = ${oldName}`;
  return [
    `create table ${temporary}${create!.slice(`create table ${native.table(to).getQuotedName()}`.length)}`,
    ...(to.columns.some((column) => column.autoincrement) ? [counter] : []),
    `insert into ${temporary} (${list}) select ${values.join(', ') || 'rowid'} from ${quoted}`,
    `drop table ${quoted}`,
    // Otherwise a view of the table, which is missing just now, would fail the renaming.
    'pragma legacy_alter_table = on',
    `alter table ${temporary} rename to ${quoted}`,
    'pragma legacy_alter_table = off',
    ...indexes,
    ...(to.stored?.triggers ?? []),
  ];
}

function canBeAdded({ nullable, default: value, defaultSql, columnDefinition, autoincrement }: Column): boolean {
  const isConstant = defaultSql === undefined && !/^(current_|now\()/i.test(String(value));
  return isConstant && !columnDefinition && !autoincrement && (nullable === true || value !== undefined);
}

function alterTable(native: NativeSchema, from: Table, to: Table): string[] {
  const keepsKeys =
    sameNames(from.primaryKey, to.primaryKey) &&
    from.foreignKeys.length === to.foreignKeys.length &&
    from.foreignKeys.every((key) => to.foreignKeys.includes(key)) &&
    from.indexes.every((index) => !index.stored?.isConstraint || to.indexes.includes(index));
  const diff = native.diff(from, to);
  if (diff === false) {
    return keepsKeys ? [] : rebuild(native, from, to);
  }
  const onlyAdds =
    Object.keys({ ...diff.changedColumns, ...diff.removedColumns }).length === 0 &&
    Object.values(diff.addedColumns).every((column) => canBeAdded(sourceOf(column)));
  return keepsKeys && onlyAdds ? native.helper.alterTable(diff) : rebuild(native, from, to);
}

/** The statements that turn one state of a SQLite database into another. */
export function planSqlite(native: NativeSchema, before: Catalog, after: Catalog): string[] {
  const dropped = before.tables.filter(({ name }) => after.get(name) === undefined);
  const changed = after.tables.flatMap((table) => {
    const old = before.get(table.name);
    return old === table ? [] : old === undefined ? createTable(native, table) : alterTable(native, old, table);
  });
  return [...dropped.map(({ name }) => `drop table ${native.quote(name)}`), ...changed];
}
