import type { ColumnShape, PropertyMetadata } from './FieldMetadata.ts';

export type AssociationKind = 'oneToOne' | 'manyToOne' | 'oneToMany' | 'manyToMany';
export type Cascade = 'persist' | 'remove' | 'refresh' | 'detach';
export type FetchMode = 'LAZY' | 'EAGER' | 'EXTRA_LAZY';
export type OnDelete = 'CASCADE' | 'SET NULL' | 'SET DEFAULT' | 'RESTRICT' | 'NO ACTION';

export interface CacheMetadata {
  readonly usage: 'READ_ONLY' | 'NONSTRICT_READ_WRITE' | 'READ_WRITE';
  readonly region: string;
}

/** A foreign key column. Its shape is that of the column that it refers to. */
export interface JoinColumnMetadata extends ColumnShape {
  readonly name: string;
  readonly referencedColumnName: string;
  readonly nullable: boolean;
  /** True on a one-to-one that is not the id. With several columns, they are unique together. */
  readonly unique: boolean;
  readonly onDelete?: OnDelete;
  readonly columnDefinition?: string;
}

export interface JoinTableMetadata {
  readonly name: string;
  readonly schema?: string;
  /** The columns that refer to the entity that has this association, on the inverse side too. */
  readonly joinColumns: readonly JoinColumnMetadata[];
  /** The columns that refer to its target. */
  readonly inverseJoinColumns: readonly JoinColumnMetadata[];
}

export interface AssociationMetadata extends PropertyMetadata {
  readonly kind: AssociationKind;
  /** The full name of an entity, never of an interface or a mapped superclass. */
  readonly target: string;
  readonly toMany: boolean;
  /** Whether this side holds the foreign key or writes the join table. It is so when there is no `mappedBy`. */
  readonly owning: boolean;
  readonly mappedBy?: string;
  /** Set exactly when the target has the inverse side. */
  readonly inversedBy?: string;
  /** Whether it is part of the id. */
  readonly id: boolean;
  /** In the order of the target's `identifierColumns`. Empty but on the owning side of a to-one. */
  readonly joinColumns: readonly JoinColumnMetadata[];
  /** On both sides of a many-to-many, each from its own point of view. */
  readonly joinTable?: JoinTableMetadata;
  /** `all` is spelled out, and `orphanRemoval` adds `remove`. */
  readonly cascade: readonly Cascade[];
  readonly orphanRemoval: boolean;
  readonly fetch: FetchMode;
  /** Properties of the target, in order. */
  readonly orderBy: Readonly<Record<string, 'ASC' | 'DESC'>>;
  /** A property of the target. */
  readonly indexBy?: string;
  readonly cache?: CacheMetadata;
}

/** A to-one reference to any of several entities: a column for the kind and one for the id, with no foreign key. */
export interface PolymorphicMetadata extends PropertyMetadata {
  /** The entity for each value of the type column. Each has one id column, and is the root of its hierarchy. */
  readonly targets: Readonly<Record<string, string>>;
  readonly typeColumn: ColumnShape & { readonly name: string };
  readonly idColumn: ColumnShape & { readonly name: string };
  readonly nullable: boolean;
  readonly cascade: readonly Cascade[];
}
