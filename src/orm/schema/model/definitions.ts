import type { ColumnShape, ColumnTypeName, JoinColumnMetadata, TableMetadata } from '../../../mapping/index.ts';
import type { PlatformName } from '../../connection/Platform.ts';

/** A column, in terms that hold on every platform. */
export interface ColumnDefinition extends Readonly<ColumnShape['options']> {
  readonly name: string;
  readonly type: ColumnTypeName;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly nullable?: boolean;
  readonly autoincrement?: boolean;
  /** On PostgreSQL, the sequence that the ORM takes the ids from, in place of an identity column. */
  readonly sequence?: { readonly name: string; readonly allocationSize?: number; readonly initialValue?: number };
  /** An SQL expression, in place of `default`. */
  readonly defaultSql?: string;
  /** The SQL type on the platforms where that of `type` will not do. */
  readonly sqlType?: Readonly<Partial<Record<PlatformName, string>>>;
  /** SQL that replaces all of the declaration after the name. */
  readonly columnDefinition?: string;
}

export interface IndexDefinition {
  /** By default it is made from the names of the table and the columns. */
  readonly name?: string;
  readonly columns: readonly string[];
  readonly unique?: boolean;
  /** The condition of a partial index. MySQL indexes all rows. */
  readonly where?: string;
  /** `fulltext` or `spatial`, on MySQL. */
  readonly flags?: readonly string[];
  /** The length of the indexed prefix of each column, on MySQL. */
  readonly lengths?: ReadonlyArray<number | null>;
}

export interface ForeignKeyDefinition {
  readonly name?: string;
  readonly columns: readonly string[];
  readonly foreignTable: string;
  readonly foreignColumns: readonly string[];
  readonly onDelete?: JoinColumnMetadata['onDelete'];
  readonly onUpdate?: JoinColumnMetadata['onDelete'];
}

export interface TableDefinition extends Readonly<TableMetadata['options']> {
  /** `post`, or `blog.post` with a schema. */
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  readonly primaryKey?: readonly string[];
  readonly indexes?: readonly IndexDefinition[];
  readonly foreignKeys?: readonly ForeignKeyDefinition[];
}

/** In the types below, `stored` marks what was read from a database, and holds what a definition cannot say. */
export interface Column extends ColumnDefinition {
  readonly stored?: {
    readonly type: string;
    readonly default?: string;
    readonly generated?: string;
    /** On MySQL, what a text column has unless it has a `collation`. */
    readonly tableCollation?: string;
  };
}

export interface Index extends IndexDefinition {
  readonly name: string;
  readonly stored?: {
    readonly sql?: string;
    /** Declared with the table, so that DROP INDEX cannot remove it. */
    readonly isConstraint?: boolean;
    /** No mapping can describe it, so no diff drops it. */
    readonly isCustom?: boolean;
    /** Doctrine leaves the condition out on SQLite, so an index that we did not write need not have it. */
    readonly mayLackCondition?: boolean;
  };
}

export interface ForeignKey extends ForeignKeyDefinition {
  readonly name: string;
  readonly stored?: { readonly isDeferred?: boolean };
}

export interface Table extends TableDefinition {
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly Index[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly stored?: {
    readonly primaryKeyName?: string;
    /** What a rebuild on SQLite has to carry over. */
    readonly checks?: ReadonlyArray<{ readonly sql: string; readonly column?: string }>;
    readonly triggers?: readonly string[];
    readonly suffix?: string;
  };
}

/** Leaves out what was only stored, and what is unset, off or empty. */
export function plain<T extends object>(definition: T): T {
  const isSet = ([key, value]: [string, unknown]): boolean =>
    key === 'default'
      ? value !== undefined
      : key !== 'stored' && (Array.isArray(value) ? value.length > 0 : Boolean(value) || value === 0);
  return Object.fromEntries(Object.entries(definition).filter(isSet)) as T;
}
