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
export type { ColumnShape, EmbeddedMetadata, FieldMetadata } from './metadata/FieldMetadata.ts';
export { type EntityName, MetadataRegistry } from './MetadataRegistry.ts';
