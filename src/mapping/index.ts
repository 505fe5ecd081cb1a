export { MappingError } from './MappingError.ts';
export type {
  AssociationKind,
  AssociationMetadata,
  CacheMetadata,
  Cascade,
  JoinColumnMetadata,
  JoinTableMetadata,
  PolymorphicMetadata,
} from './metadata/AssociationMetadata.ts';
export {
  type ClassMetadata,
  type CompiledMapping,
  type IndexMetadata,
  LIFECYCLE_EVENTS,
  type LifecycleEvent,
  type TableMetadata,
} from './metadata/ClassMetadata.ts';
export { COLUMN_TYPES, type ColumnTypeName } from './metadata/columnTypes.ts';
export type { ColumnShape, EmbeddedMetadata, FieldMetadata, JsonValue } from './metadata/FieldMetadata.ts';
export { type EntityName, MetadataRegistry } from './MetadataRegistry.ts';
export { compileMapping, type CompileMappingOptions } from './compileMapping.ts';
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
export type { ClassTarget } from './definition/propertyOptions.ts';
/** @internal */
export { readMappingFiles } from './compileMapping.ts';
/** @internal */
export type { MappingEntry } from './drivers/readMappingFiles.ts';
export type { MappingSource } from './drivers/readSources.ts';
export type { LoadClassMetadataEvent, LoadClassMetadataListener } from './LoadClassMetadataEvent.ts';
export { DefaultNamingStrategy } from './naming/DefaultNamingStrategy.ts';
export type { NamingStrategyInterface } from './naming/NamingStrategyInterface.ts';
export { UnderscoreNamingStrategy } from './naming/UnderscoreNamingStrategy.ts';
