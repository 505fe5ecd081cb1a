import type { ClassReference } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';

export type JsonValue = string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue };

/** Settings that behaviours and other listeners keep with a class or a property, under their own names. */
export type Extensions = Readonly<Record<string, JsonValue>>;

/** What every mapped property has. */
export interface PropertyMetadata {
  /** The property; a path such as `price.amount` inside an embeddable. */
  readonly name: string;
  /** The topmost entity that has it: under joined inheritance, its columns are in that entity's table. */
  readonly declaredBy: string;
  /** Whether a listener or another bundle added it, so that the class does not declare or initialise it. */
  readonly added: boolean;
  readonly extensions: Extensions;
  readonly location: SourceLocation;
}

export interface ColumnOptions {
  readonly default?: string | number | boolean;
  readonly fixed?: boolean;
  readonly unsigned?: boolean;
  readonly comment?: string;
  readonly charset?: string;
  readonly collation?: string;
  /** On PostgreSQL, stores a `json` column as `jsonb`. */
  readonly jsonb?: boolean;
}

/** The type of a column: a name of `COLUMN_TYPES` or of a custom type, with its sizes. */
export interface ColumnShape {
  readonly type: string;
  /** 255 for a string that states none. */
  readonly length?: number;
  /** 10 and 0 for a decimal that states none. */
  readonly precision?: number;
  readonly scale?: number;
  readonly options: ColumnOptions;
}

/** A property that is stored in one column. */
export interface FieldMetadata extends PropertyMetadata, ColumnShape {
  /** Never quoted here; SQL always quotes it. */
  readonly column: string;
  readonly id: boolean;
  /** As mapped. The column of a single-table subclass, or of a nullable embeddable, allows null regardless. */
  readonly nullable: boolean;
  readonly unique: boolean;
  readonly insertable: boolean;
  readonly updatable: boolean;
  /** When the database computes the value, which is then read back. */
  readonly generated?: 'INSERT' | 'ALWAYS';
  /** SQL that replaces the column's declaration. */
  readonly columnDefinition?: string;
  /** The only values that it may hold. */
  readonly enumValues?: ReadonlyArray<string | number>;
  /** What a `bigint` column becomes when the property is not a string. */
  readonly bigintAs?: 'bigint' | 'number';
  /** The key in `embedded` of the innermost embeddable that holds it. */
  readonly embeddedIn?: string;
}

/** A value object whose fields are columns of the entity's table. They are in `fields`, by their paths. */
export interface EmbeddedMetadata extends PropertyMetadata {
  readonly className: string;
  readonly reference: ClassReference;
  /** Whether the property is null when all its columns are. */
  readonly nullable: boolean;
  /** The key in `embedded` of the embeddable that holds this one. */
  readonly embeddedIn?: string;
}
