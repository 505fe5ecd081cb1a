import type { ClassOptions, DiscriminatorColumnOptions, IndexOptions } from '../definition/classOptions.ts';
import type { AssociationOptions, CacheOptions, ClassTarget } from '../definition/propertyOptions.ts';
import type { InheritanceType as Inheritance } from '../metadata/ClassMetadata.ts';
import type { JsonValue } from '../metadata/FieldMetadata.ts';
import { mappingDecorator } from './Declaration.ts';
import { type ColumnDecoratorOptions, toFieldOptions } from './propertyDecorators.ts';

/** Stores the class in a table. */
export const Entity = mappingDecorator('Entity', (options: ClassOptions = {}) => ({
  on: 'class',
  type: 'entity',
  options,
}));

/** Hands its mapping to the entities that extend it. It has no table of its own. */
export const MappedSuperclass = mappingDecorator('MappedSuperclass', (options: ClassOptions = {}) => ({
  on: 'class',
  type: 'mappedSuperclass',
  options,
}));

/** A value object whose fields become columns of the entities that embed it. */
export const Embeddable = mappingDecorator('Embeddable', () => ({ on: 'class', type: 'embeddable' }));

/** Adds this class's mapped properties, indexes and listeners to an entity that does not know it. */
export const EntityExtension = mappingDecorator('EntityExtension', (entity: ClassTarget) => ({
  on: 'class',
  type: 'extension',
  extended: entity,
}));

/** Names the table. `@Entity({ table })` does the same. */
export const Table = mappingDecorator(
  'Table',
  ({ name, ...options }: { name?: string } & Pick<ClassOptions, 'schema' | 'options'>) => ({
    on: 'class',
    options: { table: name, ...options },
  }),
);

/** An index on some columns. On a property, it is an index on that property. */
export const Index = mappingDecorator('Index', (options: IndexOptions = {}) => ({ index: 'index', options }));

/** Columns that are unique together. */
export const UniqueConstraint = mappingDecorator('UniqueConstraint', (options: IndexOptions) => ({
  on: 'class',
  index: 'unique',
  options,
}));

/** Makes the entity the root of a hierarchy, in one table or in a table for each class. */
export const InheritanceType = mappingDecorator('InheritanceType', (inheritanceType: Inheritance) => ({
  on: 'class',
  options: { inheritanceType },
}));

/** The column that tells the class of a row. */
export const DiscriminatorColumn = mappingDecorator('DiscriminatorColumn', (column: DiscriminatorColumnOptions) => ({
  on: 'class',
  options: { discriminatorColumn: column },
}));

/** The class for each value of the discriminator column. */
export const DiscriminatorMap = mappingDecorator('DiscriminatorMap', (map: Record<string, ClassTarget>) => ({
  on: 'class',
  options: { discriminatorMap: map },
}));

/** This class's value in the discriminator column. */
export const DiscriminatorValue = mappingDecorator('DiscriminatorValue', (value: string | number) => ({
  on: 'class',
  options: { discriminatorValue: value },
}));

/** Changes some options of fields that a mapped superclass or an embeddable maps. */
export const AttributeOverrides = mappingDecorator(
  'AttributeOverrides',
  (fields: Record<string, ColumnDecoratorOptions>) => ({
    on: 'class',
    overrides: Object.fromEntries(Object.entries(fields).map(([name, options]) => [name, toFieldOptions(options)])),
  }),
);

/** Changes some options of associations that a mapped superclass maps. */
export const AssociationOverrides = mappingDecorator(
  'AssociationOverrides',
  (associations: Record<string, AssociationOptions>) => ({ on: 'class', overrides: associations }),
);

/** Attaches classes whose methods are decorated with, or named after, lifecycle events. */
export const EntityListeners = mappingDecorator('EntityListeners', (listeners: readonly ClassTarget[]) => ({
  on: 'class',
  listeners,
}));

/** Keeps an entity or an association in the second-level cache. */
export const Cache = mappingDecorator('Cache', (cache: CacheOptions = {}) => ({ options: { cache } }));

/** Keeps settings with a class or a property for the `loadClassMetadata` listener that knows `name`. */
export const MappingExtension = mappingDecorator('MappingExtension', (name: string, settings: JsonValue = {}) => ({
  options: { extensions: { [name]: settings } },
}));
