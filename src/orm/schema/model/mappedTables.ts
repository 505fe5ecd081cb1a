import type { ColumnTypeName } from '../../../mapping/index.ts';
import { Platform } from '../../connection/Platform.ts';
import type { EntityManager } from '../../EntityManager.ts';
import { type Column, type Table, tableKey, tablesOf } from '../../model/tablesOf.ts';
import type { TypeRegistry } from '../../types/TypeRegistry.ts';
import { PLATFORMS } from '../columns/sqlTypes.ts';
import { type ColumnDefinition, type IndexDefinition, plain, type TableDefinition } from './definitions.ts';
import { sameNames } from './names.ts';
import { sortTables } from './sortTables.ts';

/** A custom type is spelled out, so that a migration outlives its class. */
function defineColumn(column: Column, types: TypeRegistry, sequence: ColumnDefinition['sequence']): ColumnDefinition {
  const { name, type, length, precision, scale, options, nullable, generator, columnDefinition } =
    types.storageOf(column);
  const declarations = PLATFORMS.flatMap((platform) => {
    const declaration = types.custom(column.type)?.declaration?.(column, new Platform(platform));
    return declaration === undefined ? [] : [[platform, declaration]];
  });
  return plain({
    name,
    type: type as ColumnTypeName,
    length,
    precision,
    scale,
    nullable,
    autoincrement: generator !== undefined,
    sequence: generator === 'sequence' ? sequence : undefined,
    ...options,
    sqlType: declarations.length > 0 ? (Object.fromEntries(declarations) as ColumnDefinition['sqlType']) : undefined,
    columnDefinition,
  });
}

/** As in Doctrine, a column that refers to an id takes on its options, the default and the comment too. */
function withInheritedOptions(tables: ReadonlyMap<string, Table>, table: Table, column: Column): Column {
  const key = table.foreignKeys.find(({ columns }) => columns.includes(column.name));
  const target = tables.get(key?.target ?? '');
  const id = target?.columns.get(key!.targetColumns[key!.columns.indexOf(column.name)]!);
  if (id === undefined || id === column) {
    return column;
  }
  return { ...column, options: { ...withInheritedOptions(tables, target!, id).options, ...column.options } };
}

/** The mapped indexes, and one for each foreign key that has none. */
function defineIndexes({ indexes, foreignKeys, primaryKey }: Table): IndexDefinition[] {
  const covered = [primaryKey, ...indexes.filter(({ where }) => !where).map(({ columns }) => columns)];
  const implied = foreignKeys.filter(({ columns }) => !covered.some((other) => sameNames(other, columns)));
  return [
    ...indexes.map(({ name, columns, ...rest }) => plain({ name, columns, ...rest })),
    ...implied.map(({ columns }) => ({ columns })),
  ];
}

/** The tables that an entity manager's mapping calls for. */
export function mappedTables({ metadata, connection }: EntityManager): TableDefinition[] {
  const sequences = new Map<string, ColumnDefinition['sequence']>();
  for (const { table, idGenerator } of metadata.all) {
    if (idGenerator.strategy === 'SEQUENCE') {
      const { sequenceName: name, allocationSize, initialValue } = idGenerator;
      sequences.set(tableKey(table), { name, allocationSize, initialValue });
    }
  }
  const all = tablesOf(metadata);
  const tables = [...all.values()].map((table) =>
    plain({
      name: table.key,
      columns: [...table.columns.values()].map((column) =>
        defineColumn(withInheritedOptions(all, table, column), connection.types, sequences.get(table.key)),
      ),
      primaryKey: table.primaryKey,
      indexes: defineIndexes(table),
      foreignKeys: table.foreignKeys.map(({ columns, target, targetColumns, onDelete }) =>
        plain({ columns, foreignTable: target, foreignColumns: targetColumns, onDelete }),
      ),
      ...table.options,
    }),
  );
  return sortTables(tables);
}
