import { didYouMean } from '../../../support/index.ts';
import type { Catalog } from '../model/Catalog.ts';
import type { Column, ColumnDefinition, ForeignKeyDefinition, IndexDefinition, Table } from '../model/definitions.ts';
import { findNamed, foreignKeyName, freeName, indexName, sameName, sameNames, splitName } from '../model/names.ts';
import { SchemaError } from '../SchemaError.ts';
import type { StructuralChange } from './Change.ts';

function refuse(message: string): never {
  throw new SchemaError('invalid_change', message);
}

function find<T extends { name: string }>(items: readonly T[], name: string, what: string, table: Table): T {
  const names = items.map((item) => item.name);
  return (
    findNamed(items, name) ?? refuse(`The table "${table.name}" has no ${what} "${name}".${didYouMean(name, names)}`)
  );
}

function columnNames(table: Table, names: readonly string[]): string[] {
  return names.map((name) => find(table.columns, name, 'column', table).name);
}

/** PostgreSQL folds the names that Doctrine makes up, as it does not quote them. */
function spell(name: string, { facts }: Catalog): string {
  return facts.platform === 'postgresql' ? name.toLowerCase() : name;
}

function addIndex(catalog: Catalog, table: Table, index: IndexDefinition): Table {
  const taken = [...catalog.tables.filter(({ name }) => name !== table.name), table].flatMap(({ indexes }) => indexes);
  const name = index.name ?? spell(freeName(indexName(table.name, index), taken), catalog);
  if (findNamed(table.indexes, name) !== undefined) {
    refuse(`The table "${table.name}" has an index "${name}" already.`);
  }
  return { ...table, indexes: [...table.indexes, { ...index, name, columns: columnNames(table, index.columns) }] };
}

function addForeignKey(catalog: Catalog, table: Table, key: ForeignKeyDefinition): Table {
  const taken = [...catalog.tables, table].flatMap(({ foreignKeys }) => foreignKeys);
  const name = key.name ?? spell(freeName(foreignKeyName(table.name, key), taken), catalog);
  return { ...table, foreignKeys: [...table.foreignKeys, { ...key, name, columns: columnNames(table, key.columns) }] };
}

function addColumn(table: Table, column: ColumnDefinition): Table {
  if (findNamed(table.columns, column.name) !== undefined) {
    refuse(`The table "${table.name}" has a column "${column.name}" already.`);
  }
  return { ...table, columns: [...table.columns, column] };
}

function dropColumn(table: Table, column: Column): Table {
  const lacksIt = ({ columns }: { columns: readonly string[] }): boolean =>
    !columns.some((name) => sameName(name, column.name));
  return {
    ...table,
    columns: table.columns.filter((other) => other !== column),
    primaryKey: table.primaryKey.includes(column.name) ? [] : table.primaryKey,
    indexes: table.indexes.filter(lacksIt),
    foreignKeys: table.foreignKeys.filter(lacksIt),
  };
}

/** Rewrites the foreign keys that refer to a table. */
function retarget(catalog: Catalog, target: string, edit: (key: ForeignKeyDefinition) => object): void {
  const refers = ({ foreignTable }: ForeignKeyDefinition): boolean =>
    catalog.keyOf(foreignTable) === catalog.keyOf(target);
  for (const table of catalog.tables.filter(({ foreignKeys }) => foreignKeys.some(refers))) {
    catalog.set({
      ...table,
      foreignKeys: table.foreignKeys.map((key) => (refers(key) ? { ...key, ...edit(key) } : key)),
    });
  }
}

function renameColumn(catalog: Catalog, table: Table, column: Column, newName: string): void {
  const rename = (names: readonly string[]): string[] =>
    names.map((name) => (sameName(name, column.name) ? newName : name));
  catalog.set({
    ...table,
    columns: table.columns.map((other) => (other === column ? { ...column, name: newName } : other)),
    primaryKey: rename(table.primaryKey),
    indexes: table.indexes.map((index) => ({
      ...index,
      columns: rename(index.columns),
      stored: index.stored?.isCustom ? index.stored : index.stored && { ...index.stored, sql: undefined },
    })),
    foreignKeys: table.foreignKeys.map((key) => ({ ...key, columns: rename(key.columns) })),
  });
  retarget(catalog, table.name, ({ foreignColumns }) => ({ foreignColumns: rename(foreignColumns) }));
}

function createTable(catalog: Catalog, [, name, definition]: Extract<StructuralChange, { 0: 'createTable' }>): void {
  if (catalog.get(name) !== undefined) {
    throw new SchemaError('table_exists', `The table "${name}" exists already.`);
  }
  let table: Table = { ...definition, name, columns: [], primaryKey: [], indexes: [], foreignKeys: [] };
  table = definition.columns.reduce(addColumn, table);
  table = { ...table, primaryKey: columnNames(table, definition.primaryKey ?? []) };
  table = (definition.indexes ?? []).reduce((built, index) => addIndex(catalog, built, index), table);
  catalog.set((definition.foreignKeys ?? []).reduce((built, key) => addForeignKey(catalog, built, key), table));
}

/** Makes a change in the catalog, not in the database. */
export function applyChange(catalog: Catalog, change: StructuralChange): void {
  if (change[0] === 'createTable') {
    return createTable(catalog, change);
  }
  const names = catalog.tables.map(({ name }) => name);
  const table = catalog.get(change[1]) ?? refuse(`There is no table "${change[1]}".${didYouMean(change[1], names)}`);
  const columnOf = (name: string): Column => find(table.columns, name, 'column', table);
  switch (change[0]) {
    case 'dropTable':
      return catalog.delete(table.name);
    case 'renameTable': {
      const name = [splitName(change[1]).schema, splitName(change[2]).name].filter(Boolean).join('.');
      catalog.delete(table.name);
      catalog.set({ ...table, name });
      return retarget(catalog, table.name, () => ({ foreignTable: name }));
    }
    case 'setComment':
      return catalog.set({ ...table, comment: change[2] || undefined });
    case 'setPrimaryKey':
      return catalog.set({ ...table, primaryKey: columnNames(table, change[2]) });
    case 'addColumn':
      return catalog.set(addColumn(table, change[2]));
    case 'changeColumn': {
      const old = columnOf(change[2].name);
      const changed = { ...change[2], name: old.name };
      return catalog.set({ ...table, columns: table.columns.map((column) => (column === old ? changed : column)) });
    }
    case 'renameColumn':
      return renameColumn(catalog, table, columnOf(change[2]), change[3]);
    case 'dropColumn':
      return catalog.set(dropColumn(table, columnOf(change[2])));
    case 'addIndex':
      return catalog.set(addIndex(catalog, table, change[2]));
    case 'dropIndex': {
      const old = find(table.indexes, change[2], 'index', table);
      return catalog.set({ ...table, indexes: table.indexes.filter((index) => index !== old) });
    }
    case 'addForeignKey':
      return catalog.set(addForeignKey(catalog, table, change[2]));
    case 'dropForeignKey': {
      const old =
        table.foreignKeys.find(({ columns }) => sameNames(columns, change[2])) ??
        refuse(`The table "${table.name}" has no foreign key on "${change[2].join('", "')}".`);
      return catalog.set({ ...table, foreignKeys: table.foreignKeys.filter((key) => key !== old) });
    }
  }
}

/** Refuses what one platform would allow and the others would not. Faults that were there before are let be. */
export function checkCatalog(before: Catalog, after: Catalog): void {
  const isSound = (catalog: Catalog, { foreignTable, foreignColumns }: ForeignKeyDefinition): boolean =>
    foreignColumns.every((name) => findNamed(catalog.get(foreignTable)?.columns ?? [], name));
  for (const table of after.tables) {
    const old = before.get(table.name);
    for (const key of table.foreignKeys) {
      if (!isSound(after, key) && (!old?.foreignKeys.includes(key) || isSound(before, key))) {
        refuse(
          `A foreign key of "${table.name}" refers to "${key.foreignTable}" (${key.foreignColumns.join(', ')}), ` +
            'which would not exist. Keep or create that, or drop the foreign key.',
        );
      }
    }
    const generated = table.columns.find(({ autoincrement, stored }) => autoincrement && !stored);
    if (generated !== undefined && !sameNames(table.primaryKey, [generated.name])) {
      refuse(`The column "${table.name}.${generated.name}" is autoincrement, so it alone must be the primary key.`);
    }
  }
}
