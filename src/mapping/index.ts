export { MappingError } from './MappingError.ts';
export type { AssociationMetadata } from './metadata/AssociationMetadata.ts';
export type { ClassMetadata } from './metadata/ClassMetadata.ts';
export type { ColumnShape, FieldMetadata } from './metadata/FieldMetadata.ts';
export { MetadataRegistry } from './MetadataRegistry.ts';
export { compileMapping } from './compileMapping.ts';
export {
  AssociationOverrides,
  AttributeOverrides,
  Cache,
  DiscriminatorColumn,
  DiscriminatorMap,
  DiscriminatorValue,
  Embeddable,
  Entity,
  EntityExtension,
  EntityListeners,
  Index,
  InheritanceType,
  MappedSuperclass,
  MappingExtension,
  Table,
  UniqueConstraint,
} from './decorators/classDecorators.ts';
export {
  PostLoad,
  PostPersist,
  PostRemove,
  PostUpdate,
  PreFlush,
  PrePersist,
  PreRemove,
  PreUpdate,
} from './decorators/lifecycleDecorators.ts';
export {
  Column,
  CustomIdGenerator,
  Embedded,
  GeneratedValue,
  Id,
  InverseJoinColumn,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  OrderBy,
  Polymorphic,
  SequenceGenerator,
  Version,
} from './decorators/propertyDecorators.ts';
export type { ClassMapping } from './definition/ClassMapping.ts';
export { defineMapping } from './definition/defineMapping.ts';
export type { LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from './LoadClassMetadataEvent.ts';
export { DefaultNamingStrategy } from './naming/DefaultNamingStrategy.ts';
export type { NamingStrategyInterface } from './naming/NamingStrategyInterface.ts';
export { UnderscoreNamingStrategy } from './naming/UnderscoreNamingStrategy.ts';

/** @internal */
export type { CompileMappingOptions } from './compileMapping.ts';
/** @internal */
export { readMappingFiles } from './compileMapping.ts';
/** @internal */
export type { MappingEntry } from './drivers/readMappingFiles.ts';
/** @internal */
export type { MappingSource } from './drivers/readSources.ts';
/** @internal */
export type {
  CacheMetadata,
  Cascade,
  JoinColumnMetadata,
  PolymorphicMetadata,
} from './metadata/AssociationMetadata.ts';
/** @internal */
export type { CompiledMapping, IndexMetadata, LifecycleEvent, TableMetadata } from './metadata/ClassMetadata.ts';
/** @internal */
export { COLUMN_TYPES, type ColumnTypeName } from './metadata/columnTypes.ts';
/** @internal */
export type { EmbeddedMetadata, JsonValue } from './metadata/FieldMetadata.ts';
/** @internal */
export type { EntityName } from './MetadataRegistry.ts';
/** @internal */
export { LIFECYCLE_EVENTS } from './metadata/ClassMetadata.ts';
