import type { Class } from '../../reflection/index.ts';
import type { CacheMetadata, Cascade, FetchMode, OnDelete } from '../metadata/AssociationMetadata.ts';
import type { ColumnTypeName } from '../metadata/columnTypes.ts';
import type { ColumnOptions, Extensions } from '../metadata/FieldMetadata.ts';

/** A class or interface by name, the class itself, or `() => Class` where two files import each other. */
export type ClassTarget = string | Class | (() => Class);
export type IdStrategy = 'AUTO' | 'IDENTITY' | 'SEQUENCE' | 'UUID' | 'CUSTOM' | 'NONE';

export interface CacheOptions {
  /** `READ_ONLY` by default. */
  usage?: CacheMetadata['usage'];
  region?: string;
}

export interface SequenceOptions {
  sequenceName?: string;
  allocationSize?: number;
  initialValue?: number;
}

export interface FieldOptions {
  /** A built-in or custom type. By default it follows from the property's declared type. */
  type?: ColumnTypeName | (string & {});
  column?: string;
  length?: number;
  precision?: number;
  scale?: number;
  nullable?: boolean;
  unique?: boolean;
  insertable?: boolean;
  updatable?: boolean;
  /** When the database computes the value, so that it is read back. */
  generated?: 'NEVER' | 'INSERT' | 'ALWAYS';
  /** SQL that replaces the column's declaration. */
  columnDefinition?: string;
  /** The only values allowed. By default those of a declared enum or union of literals. */
  enumValues?: ReadonlyArray<string | number>;
  options?: ColumnOptions;
  id?: boolean;
  generator?: { strategy?: IdStrategy };
  sequenceGenerator?: SequenceOptions;
  customIdGenerator?: { class: ClassTarget };
  version?: boolean;
  extensions?: Extensions;
}

export interface EmbeddedOptions {
  /** By default the property's declared type. */
  class?: ClassTarget;
  /** What stands before each column's name; `false` for nothing. By default the property's name. */
  columnPrefix?: string | false;
  /** Whether the property may be null, which makes all its columns nullable. */
  nullable?: boolean;
  extensions?: Extensions;
}

export interface JoinColumnOptions {
  name?: string;
  referencedColumnName?: string;
  nullable?: boolean;
  unique?: boolean;
  onDelete?: OnDelete;
  columnDefinition?: string;
  options?: ColumnOptions;
}

/** A list, or a map by column name. */
export type JoinColumns = readonly JoinColumnOptions[] | Readonly<Record<string, JoinColumnOptions>>;

export interface JoinTableOptions {
  name?: string;
  schema?: string;
  joinColumns?: JoinColumns;
  inverseJoinColumns?: JoinColumns;
}

export interface AssociationOptions {
  /** An entity, an interface or a mapped superclass. By default the `T` of `Ref<T>` or `Collection<T>`. */
  targetEntity?: ClassTarget;
  /** The target's property that owns the relation. */
  mappedBy?: string;
  /** The target's property for the other direction. It is added to a target that does not map it. */
  inversedBy?: string;
  cascade?: ReadonlyArray<Cascade | 'all'>;
  fetch?: FetchMode;
  orphanRemoval?: boolean;
  orderBy?: Readonly<Record<string, 'ASC' | 'DESC'>>;
  indexBy?: string;
  joinColumn?: JoinColumnOptions;
  joinColumns?: JoinColumns;
  joinTable?: JoinTableOptions;
  id?: boolean;
  cache?: CacheOptions;
  extensions?: Extensions;
}

export interface PolymorphicOptions {
  /**
   * What it may refer to: a list, or a map by stored value. By default, every entity that fits the declared type.
   * An entity of a list is stored as its table's name.
   */
  targets?: readonly ClassTarget[] | Readonly<Record<string, ClassTarget>>;
  typeColumn?: string;
  idColumn?: string;
  nullable?: boolean;
  cascade?: ReadonlyArray<Cascade | 'all'>;
  extensions?: Extensions;
}
