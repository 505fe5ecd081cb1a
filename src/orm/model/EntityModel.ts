import type {
  AssociationMetadata,
  ClassMetadata,
  EmbeddedMetadata,
  FieldMetadata,
  PolymorphicMetadata,
} from '../../mapping/index.ts';
import type { Class } from '../../reflection/index.ts';
import type { Converter } from '../types/Converter.ts';

/** An entity as the ORM reads and writes it. */
export type Entity = Record<string, unknown>;

/** The database values of a primary key, in the order of its columns. */
export type Id = readonly unknown[];

/** One column of one property. The slots of the id come first. */
export interface Slot {
  readonly index: number;
  /** The entity whose table has the column. */
  readonly holder: string;
  readonly column: string;
  readonly converter: Converter;
  /** The property that it belongs to. */
  readonly property: string;
}

export interface FieldModel {
  readonly name: string;
  readonly metadata: FieldMetadata;
  readonly slot: Slot;
  /** The embedded properties that lead to it, outermost first. */
  readonly parents: readonly string[];
  /** Its name in the entity or the embeddable that holds it. */
  readonly key: string;
}

export interface EmbeddedModel {
  readonly metadata: EmbeddedMetadata;
  readonly class: Class;
  readonly key: string;
}

/** The owning side of a to-one. */
export interface ReferenceModel {
  readonly kind: 'reference';
  readonly name: string;
  readonly metadata: AssociationMetadata;
  readonly target: EntityModel;
  readonly slots: readonly Slot[];
  readonly nullable: boolean;
}

export interface PolymorphicModel {
  readonly kind: 'polymorphic';
  readonly name: string;
  readonly metadata: PolymorphicMetadata;
  /** By the value of the type column. */
  readonly targets: ReadonlyMap<string, EntityModel>;
  /** The type, then the id. */
  readonly slots: readonly [Slot, Slot];
  readonly nullable: boolean;
}

/** An association with no column in the entity's tables: a to-many, or the inverse side of a one-to-one. */
export interface RemoteModel<Kind extends 'collection' | 'inverse' = 'collection' | 'inverse'> {
  readonly kind: Kind;
  readonly name: string;
  readonly metadata: AssociationMetadata;
  readonly target: EntityModel;
}

export type ToOneModel = ReferenceModel | PolymorphicModel;
export type RelationModel = ToOneModel | RemoteModel<'collection'> | RemoteModel<'inverse'>;

/** The metadata of one entity, laid out for loading and writing it. */
export class EntityModel {
  readonly name: string;
  root: EntityModel = this;
  /** The entities whose tables hold a part of it, from the root down. */
  readonly holders: EntityModel[] = [];
  /** Itself and the entities that extend it. */
  readonly family: EntityModel[] = [];
  readonly slots: Slot[] = [];
  readonly fields = new Map<string, FieldModel>();
  readonly embedded = new Map<string, EmbeddedModel>();
  readonly relations = new Map<string, RelationModel>();
  readonly toOnes: ToOneModel[] = [];
  readonly inverses: Array<RemoteModel<'inverse'>> = [];
  readonly collections: Array<RemoteModel<'collection'>> = [];
  /** The relations that are loaded with the entity. */
  readonly eager: RelationModel[] = [];
  /** The collections and inverse one-to-ones that the class implements with accessors of its own. */
  readonly ownAccessors = new Set<string>();
  idSlots: readonly Slot[] = [];
  version: FieldModel | undefined;

  constructor(
    readonly metadata: ClassMetadata,
    readonly entityClass: Class,
  ) {
    this.name = metadata.shortName;
  }

  /** Whether the database makes up the id when the row is inserted. */
  hasIdentity(platform: string): boolean {
    const { strategy } = this.metadata.idGenerator;
    return strategy === 'AUTO' || strategy === 'IDENTITY' || (strategy === 'SEQUENCE' && platform !== 'postgresql');
  }

  /** Whether it is `other` or extends it. */
  isA(other: EntityModel): boolean {
    return this === other || this.metadata.parents.includes(other.metadata.name);
  }

  get propertyNames(): string[] {
    return [...this.fields.keys(), ...this.embedded.keys(), ...this.relations.keys()];
  }
}

/** The entity or the embeddable that holds a field, or undefined when an embeddable on the way is missing. */
export function holderOf(entity: Entity, field: Pick<FieldModel, 'parents'>): Entity | undefined {
  let holder: Entity | undefined = entity;
  for (const key of field.parents) {
    holder = (holder?.[key] ?? undefined) as Entity | undefined;
  }
  return holder;
}

export function readField(entity: Entity, field: FieldModel): unknown {
  return holderOf(entity, field)?.[field.key];
}

export function writeField(entity: Entity, field: FieldModel, value: unknown): void {
  const holder = holderOf(entity, field);
  if (holder !== undefined) {
    holder[field.key] = value;
  }
}
