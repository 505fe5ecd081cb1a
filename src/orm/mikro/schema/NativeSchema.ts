import { UnknownType } from '@mikro-orm/core';
import type {
  Column as NativeColumn,
  ForeignKey as NativeKey,
  IndexDef,
  SchemaHelper,
  TableDifference,
} from '@mikro-orm/sql';
import { DatabaseTable, SchemaComparator } from '@mikro-orm/sql';
import type { Connection } from '../../connection/Connection.ts';
import type { PlatformName } from '../../connection/Platform.ts';
import { collationOf, columnChanges } from '../../schema/columns/columnChanges.ts';
import { defaultSqlOf } from '../../schema/columns/defaults.ts';
import { sqlTypeOf } from '../../schema/columns/sqlTypes.ts';
import type { Column, ForeignKey, Index, Table } from '../../schema/model/definitions.ts';
import { splitName } from '../../schema/model/names.ts';
import { SchemaError } from '../../schema/SchemaError.ts';
import { createNativeOrm } from '../createNativeOrm.ts';
import type { NativeOrm } from '../importDriver.ts';

type SourcedColumn = NativeColumn & { readonly source: Column };
type SourcedIndex = IndexDef & { readonly source?: Index };

export const sourceOf = (column: NativeColumn): Column => (column as SourcedColumn).source;

/** MikroORM takes every dot in a name for a separator. */
export const hideDots = (name: string): string => name.replaceAll('.', '\0');

/** Its columns are the keys of a plain object, where it would find one named "constructor". */
class StrictTable extends DatabaseTable {
  override hasColumn(name: string): boolean {
    return this.getColumns().some((column) => column.name === name);
  }
}

/** Our tables as MikroORM's, with its comparator and its writer of DDL set up for them. */
export class NativeSchema {
  private static readonly instances = new WeakMap<Connection, NativeSchema>();

  readonly helper: SchemaHelper;
  readonly platform: PlatformName;
  private readonly comparator: SchemaComparator;

  private constructor(
    readonly orm: NativeOrm,
    private readonly connection: Connection,
  ) {
    const platform = (this.platform = connection.platform.name);
    this.helper = orm.driver.getPlatform().getSchemaHelper()!;
    Object.assign(this.helper, {
      createTableColumn: ({ source }: SourcedColumn) => this.declare(source),
      finalizeTable: () => '',
      // It would round or misread some defaults.
      normalizeDefaultValue: (value: unknown) => value,
    });
    this.comparator = Object.assign(new SchemaComparator(orm.driver.getPlatform()), {
      // Its own comparison ignores the case of defaults, and knows few of the spellings of a type.
      diffColumn: (from: SourcedColumn, to: SourcedColumn) =>
        from.source === to.source ? new Set() : columnChanges(from.source, to.source, platform),
      diffIndex: (from: SourcedIndex, to: SourcedIndex) =>
        from.source !== to.source || from.columnNames.join() !== to.columnNames.join(),
      detectColumnRenamings: () => undefined,
      detectIndexRenamings: () => undefined,
    });
  }

  static async of(connection: Connection): Promise<NativeSchema> {
    let native = NativeSchema.instances.get(connection);
    if (native === undefined) {
      NativeSchema.instances.set(
        connection,
        (native = new NativeSchema(await createNativeOrm(connection), connection)),
      );
    }
    return native;
  }

  quote(name: string): string {
    return this.connection.platform.quoteIdentifier(name);
  }

  quoteTable(name: string): string {
    return this.connection.platform.quoteTable(splitName(name));
  }

  quoteText(text: string): string {
    if (text.includes('\0')) {
      throw new SchemaError(
        'invalid_change',
        `A default or a comment cannot hold a NUL character, as ${JSON.stringify(text)} does.`,
      );
    }
    return this.orm.driver.getPlatform().quoteValue(text).trim();
  }

  /** Whether two conditions are the same, but for the way in which a database prints them. */
  sameCondition(left = '', right = ''): boolean {
    const texts = (sql: string): string => String(sql.match(/'(?:[^']|'')*[a-z](?:[^']|'')*'/gi));
    return !this.comparator.diffExpression(left, right) && texts(left) === texts(right);
  }

  diff(from: Table, to: Table): TableDifference | false {
    return this.comparator.diffTable(this.table(from), this.table(to));
  }

  /** The table without its foreign keys, which the planner orders. */
  table(source: Table): DatabaseTable {
    const { schema, name } = splitName(this.nameOf(source.name));
    const platform = this.orm.driver.getPlatform();
    const table = new StrictTable(platform, name, schema);
    table.comment = this.platform === 'sqlite' ? undefined : source.comment;
    source.columns.forEach((column) => table.addColumn(this.column(column)));
    const indexes = source.indexes.map((index) => this.index(source, index));
    if (source.primaryKey.length > 0) {
      const columnNames = source.primaryKey.map(hideDots);
      const keyName = source.stored?.primaryKeyName ?? platform.getDefaultPrimaryName(name, columnNames);
      // SQLite's writer declares the key only when it is composite; an auto-increment column declares it itself.
      const composite = !source.columns.some((column) => column.autoincrement);
      indexes.unshift({ keyName, columnNames, composite, primary: true, unique: true, constraint: true });
    }
    table.setIndexes(indexes);
    return table;
  }

  foreignKey(table: Table, key: ForeignKey): NativeKey {
    const target = this.nameOf(key.foreignTable);
    const isUnqualified = table.name.includes('.') && !target.includes('.') && this.platform !== 'sqlite';
    const schema = this.platform === 'postgresql' ? 'public' : this.connection.settings.dbname;
    return {
      constraintName: hideDots(key.name),
      columnNames: key.columns.map(hideDots),
      localTableName: this.nameOf(table.name),
      referencedTableName: isUnqualified ? `${schema}.${target}` : target,
      referencedColumnNames: key.foreignColumns.map(hideDots),
      deleteRule: key.onDelete?.toLowerCase(),
      updateRule: key.onUpdate?.toLowerCase(),
      deferMode: key.stored?.isDeferred ? ('deferred' as NativeKey['deferMode']) : undefined,
    };
  }

  nameOf(table: string): string {
    const { schema, name } = splitName(table);
    return schema === undefined ? name : `${schema}${this.platform === 'sqlite' ? '__' : '.'}${hideDots(name)}`;
  }

  /** A column as CREATE TABLE and ALTER TABLE declare it. */
  declare(column: Column): string {
    const { platform } = this;
    if (column.columnDefinition !== undefined) {
      return `${this.quote(column.name)} ${column.columnDefinition}`;
    }
    const [collation, value] = [collationOf(column, platform), this.defaultOf(column)];
    const generation = {
      sqlite: 'primary key autoincrement',
      postgresql: column.sequence ? '' : 'generated by default as identity',
      mysql: 'auto_increment',
    };
    const parts = [
      this.quote(column.name),
      sqlTypeOf(column, platform),
      platform === 'mysql' && column.charset && `character set ${this.quote(column.charset)}`,
      collation && `collate ${this.quote(collation)}`,
      column.stored?.generated,
      column.nullable ? 'null' : 'not null',
      column.autoincrement && generation[platform],
      value !== undefined && `default ${value}`,
      platform === 'mysql' && column.comment && `comment ${this.quoteText(column.comment)}`,
    ];
    return parts.filter(Boolean).join(' ');
  }

  private defaultOf(column: Column): string | undefined {
    const isVerbatim = column.default !== undefined && column.stored !== undefined;
    return isVerbatim ? column.stored.default : defaultSqlOf(column, this.platform, (text) => this.quoteText(text));
  }

  private column(source: Column): SourcedColumn {
    return {
      source,
      name: hideDots(source.name),
      type: sqlTypeOf(source, this.platform),
      mappedType: new UnknownType(),
      nullable: source.nullable,
      default: this.defaultOf(source),
      comment: source.comment,
      collation: collationOf(source, this.platform),
    };
  }

  private index(table: Table, source: Index): SourcedIndex {
    const { name, columns, unique = false, where, flags = [], lengths, stored } = source;
    const isMySql = this.platform === 'mysql';
    const flag = isMySql ? flags.find((candidate) => /^(fulltext|spatial)$/i.test(candidate)) : undefined;
    const list = columns.map((column) => this.quote(column)).join(', ');
    return {
      source,
      keyName: hideDots(name),
      columnNames: columns.map(hideDots),
      primary: false,
      unique,
      constraint: stored?.isConstraint ?? false,
      where: isMySql ? undefined : where,
      columns: isMySql
        ? columns.map((column, at) => ({ name: hideDots(column), length: lengths?.[at] ?? undefined }))
        : undefined,
      expression: flag
        ? `alter table ${this.quoteTable(table.name)} add ${flag} index ${this.quote(name)} (${list})`
        : stored?.sql,
    };
  }
}
