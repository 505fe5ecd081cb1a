import type { ClassReference } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import type { AssociationMetadata, CacheMetadata, PolymorphicMetadata } from './AssociationMetadata.ts';
import type { ColumnShape, EmbeddedMetadata, Extensions, FieldMetadata } from './FieldMetadata.ts';

export const LIFECYCLE_EVENTS = [
  'prePersist',
  'postPersist',
  'preUpdate',
  'postUpdate',
  'preRemove',
  'postRemove',
  'postLoad',
  'preFlush',
] as const;

export type LifecycleEvent = (typeof LIFECYCLE_EVENTS)[number];
export type InheritanceType = 'NONE' | 'SINGLE_TABLE' | 'JOINED';

export interface IndexMetadata {
  /** Undefined when the schema tool should make one up. */
  readonly name?: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** `fulltext` or `spatial`, on MySQL. */
  readonly flags: readonly string[];
  /** The condition of a partial index. */
  readonly where?: string;
  /** The length of the indexed prefix of each column, on MySQL. */
  readonly lengths?: ReadonlyArray<number | null>;
}

export interface TableOptions {
  readonly charset?: string;
  readonly collation?: string;
  readonly engine?: string;
  readonly comment?: string;
}

export interface TableMetadata {
  /** Never quoted here. The classes of a single-table hierarchy have equal tables, with the indexes of all. */
  readonly name: string;
  readonly schema?: string;
  /** Those that are mapped. Unique columns and foreign keys imply more. */
  readonly indexes: readonly IndexMetadata[];
  readonly options: TableOptions;
}

/** `AUTO` and `IDENTITY` are an auto-increment or identity column; `NONE` is an id that the application assigns. */
export type IdGeneratorMetadata =
  | { readonly strategy: 'AUTO' | 'IDENTITY' | 'UUID' | 'NONE' }
  | {
      readonly strategy: 'SEQUENCE';
      readonly sequenceName: string;
      readonly allocationSize: number;
      readonly initialValue: number;
    }
  | { readonly strategy: 'CUSTOM'; readonly className: string; readonly reference: ClassReference };

export interface DiscriminatorMetadata {
  /** In the root's table. */
  readonly column: ColumnShape & { readonly name: string; readonly columnDefinition?: string };
  /** The entity for each value, the same throughout the hierarchy. */
  readonly map: Readonly<Record<string, string>>;
  /** The value of this class; an abstract class may have none. */
  readonly value?: string;
}

export interface EntityListenerMetadata {
  readonly className: string;
  readonly reference: ClassReference;
  /** Called with the entity and the event. */
  readonly method: string;
}

/** All that is mapped of one entity, with what it inherits and every default filled in. It is plain JSON. */
export interface ClassMetadata {
  /** `App\Entity\User` */
  readonly name: string;
  readonly shortName: string;
  readonly reference: ClassReference;
  readonly location: SourceLocation;
  readonly abstract: boolean;
  readonly readOnly: boolean;
  readonly table: TableMetadata;
  readonly repository?: { readonly className: string; readonly reference: ClassReference };

  /** By property path, inherited ones first. */
  readonly fields: Readonly<Record<string, FieldMetadata>>;
  /** By property path, outer ones first. */
  readonly embedded: Readonly<Record<string, EmbeddedMetadata>>;
  readonly associations: Readonly<Record<string, AssociationMetadata>>;
  readonly polymorphic: Readonly<Record<string, PolymorphicMetadata>>;

  /** The fields, then the associations, that make up the id. */
  readonly identifier: readonly string[];
  /** The columns of the primary key, in that order. Each table of a joined hierarchy has them. */
  readonly identifierColumns: readonly string[];
  readonly idGenerator: IdGeneratorMetadata;
  readonly versionField?: string;

  readonly inheritance: InheritanceType;
  /** The topmost entity of its hierarchy, or its own name. */
  readonly root: string;
  /** The entities that it extends, nearest first. */
  readonly parents: readonly string[];
  /** The entities that extend it at any distance, each after its parent. */
  readonly subclasses: readonly string[];
  readonly discriminator?: DiscriminatorMetadata;

  /** The entity's own methods, called with the event. */
  readonly callbacks: Readonly<Partial<Record<LifecycleEvent, readonly string[]>>>;
  readonly listeners: Readonly<Partial<Record<LifecycleEvent, readonly EntityListenerMetadata[]>>>;
  /** The same throughout a hierarchy. */
  readonly cache?: CacheMetadata;
  readonly extensions: Extensions;
}

/** An interface, a mapped superclass or a replaced entity: a name that stands for an entity. */
export interface TargetMetadata {
  readonly name: string;
  readonly shortName: string;
  /** Undefined for an interface. */
  readonly reference?: ClassReference;
  /** The one entity that it stands for; several when nothing says which. */
  readonly entities: readonly string[];
}

/** The whole mapping of one entity manager, as the compile cache holds it. */
export interface CompiledMapping {
  /** Each after the entity that it extends. */
  readonly entities: readonly ClassMetadata[];
  readonly targets: readonly TargetMetadata[];
  /** What stands before the colon in `BlogBundle:Post`, and its namespace: `BlogBundle\Entity`. */
  readonly aliases: Readonly<Record<string, string>>;
}
