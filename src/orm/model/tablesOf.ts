import type {
  ClassMetadata,
  ColumnShape,
  IndexMetadata,
  JoinColumnMetadata,
  MetadataRegistry,
  TableMetadata,
} from '../../mapping/index.ts';

export interface Column extends ColumnShape {
  readonly name: string;
  readonly nullable: boolean;
  readonly columnDefinition?: string | undefined;
  /** Set on the id of a root table whose values the database or a sequence makes up. */
  readonly generator?: 'identity' | 'sequence' | undefined;
  readonly isVersion?: boolean;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  /** The key of the table that it refers to. */
  readonly target: string;
  readonly targetColumns: readonly string[];
  readonly onDelete?: JoinColumnMetadata['onDelete'];
}

export interface Table {
  readonly key: string;
  readonly name: string;
  readonly schema?: string | undefined;
  readonly options: TableMetadata['options'];
  readonly columns: Map<string, Column>;
  readonly primaryKey: readonly string[];
  readonly foreignKeys: ForeignKey[];
  /** The mapped ones and those of unique columns, but not those that foreign keys imply. */
  readonly indexes: IndexMetadata[];
}

type TableName = { readonly name: string; readonly schema?: string | undefined };

export function tableKey({ name, schema }: TableName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

function newTable(table: TableName & Partial<TableMetadata>, primaryKey: readonly string[]): Table {
  const { name, schema, options = {}, indexes = [] } = table;
  const key = tableKey(table);
  return { key, name, schema, options, primaryKey, columns: new Map(), foreignKeys: [], indexes: [...indexes] };
}

function addColumn(table: Table, column: Column): void {
  if (!table.columns.has(column.name)) {
    table.columns.set(column.name, { ...column, nullable: column.nullable && !table.primaryKey.includes(column.name) });
  }
}

function addUnique(table: Table, columns: readonly string[]): void {
  const same = (other: readonly string[]): boolean => other.join() === columns.join();
  if (!same(table.primaryKey) && !table.indexes.some((index) => index.unique && !index.where && same(index.columns))) {
    table.indexes.push({ columns, unique: true, flags: [] });
  }
}

function addJoinColumns(
  table: Table,
  joins: readonly JoinColumnMetadata[],
  target: ClassMetadata,
  optional = false,
): void {
  const columns = joins.map((join) => join.name);
  for (const join of joins) {
    addColumn(table, { ...join, nullable: optional || join.nullable });
  }
  if (!table.foreignKeys.some((key) => key.columns.join() === columns.join())) {
    const targetColumns = joins.map((join) => join.referencedColumnName);
    const onDelete = joins.find((join) => join.onDelete !== undefined)?.onDelete;
    table.foreignKeys.push({ columns, target: tableKey(target.table), targetColumns, onDelete });
  }
  if (joins.some((join) => join.unique)) {
    addUnique(table, columns);
  }
}

function addFields(table: Table, metadata: ClassMetadata, optional: boolean): void {
  const { strategy } = metadata.idGenerator;
  const generator =
    strategy === 'SEQUENCE' ? 'sequence' : ['AUTO', 'IDENTITY'].includes(strategy) ? 'identity' : undefined;
  for (const field of Object.values(metadata.fields).filter(({ declaredBy }) => declaredBy === metadata.name)) {
    const { type, length, precision, scale, columnDefinition } = field;
    const isVersion = field.name === metadata.versionField;
    const firstVersion = type.startsWith('datetime') ? 'CURRENT_TIMESTAMP' : 1;
    const isInNullable = Object.values(metadata.embedded).some(
      (embedded) => embedded.nullable && field.name.startsWith(`${embedded.name}.`),
    );
    addColumn(table, {
      name: field.column,
      type,
      length,
      precision,
      scale,
      columnDefinition,
      isVersion,
      options: isVersion ? { default: firstVersion, ...field.options } : field.options,
      nullable: optional || isInNullable || field.nullable,
      generator: field.id ? generator : undefined,
    });
    if (field.unique) {
      addUnique(table, [field.column]);
    }
  }
}

/** The tables that a mapping stands for, join tables included, by their keys. */
export function tablesOf(registry: MetadataRegistry): Map<string, Table> {
  const tables = new Map<string, Table>();
  for (const metadata of registry.all) {
    const isRoot = metadata.root === metadata.name;
    const table = tables.get(tableKey(metadata.table)) ?? newTable(metadata.table, metadata.identifierColumns);
    tables.set(table.key, table);
    if (metadata.inheritance === 'JOINED' && !isRoot) {
      const root = tables.get(tableKey(registry.get(metadata.root).table))!;
      for (const name of root.primaryKey) {
        addColumn(table, { ...root.columns.get(name)!, generator: undefined, columnDefinition: undefined });
      }
      const { primaryKey: columns } = root;
      table.foreignKeys.push({ columns, target: root.key, targetColumns: columns, onDelete: 'CASCADE' });
    }
    const optional = metadata.inheritance === 'SINGLE_TABLE' && !isRoot;
    addFields(table, metadata, optional);
    for (const { declaredBy, joinColumns, joinTable, owning, target } of Object.values(metadata.associations)) {
      if (declaredBy !== metadata.name || !owning) {
        continue;
      }
      if (joinTable === undefined) {
        addJoinColumns(table, joinColumns, registry.get(target), optional);
        continue;
      }
      const columns = [...joinTable.joinColumns, ...joinTable.inverseJoinColumns].map((column) => column.name);
      const pivot = newTable({ name: joinTable.name, schema: joinTable.schema }, [...new Set(columns)]);
      addJoinColumns(pivot, joinTable.joinColumns, metadata);
      addJoinColumns(pivot, joinTable.inverseJoinColumns, registry.get(target));
      tables.set(pivot.key, pivot);
    }
    for (const { declaredBy, typeColumn, idColumn, nullable } of Object.values(metadata.polymorphic)) {
      if (declaredBy === metadata.name) {
        addColumn(table, { ...typeColumn, nullable: optional || nullable });
        addColumn(table, { ...idColumn, nullable: optional || nullable });
      }
    }
    if (isRoot && metadata.discriminator !== undefined) {
      addColumn(table, { ...metadata.discriminator.column, nullable: false });
    }
  }
  return tables;
}
