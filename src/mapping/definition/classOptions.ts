import type { IndexMetadata, InheritanceType, LifecycleEvent, TableOptions } from '../metadata/ClassMetadata.ts';
import type { ColumnOptions, Extensions } from '../metadata/FieldMetadata.ts';
import type { CacheOptions, ClassTarget } from './propertyOptions.ts';

/** An `extension` adds its properties to an entity of another bundle. */
export type MappingType = 'entity' | 'mappedSuperclass' | 'embeddable' | 'extension';

export interface DiscriminatorColumnOptions {
  /** `dtype` by default. */
  name?: string;
  type?: 'string' | 'integer' | 'smallint';
  length?: number;
  columnDefinition?: string;
  options?: ColumnOptions;
}

export interface ClassOptions {
  table?: string;
  schema?: string;
  options?: TableOptions;
  repositoryClass?: ClassTarget;
  /** Whether changes to loaded entities are never written. */
  readOnly?: boolean;
  inheritanceType?: InheritanceType;
  discriminatorColumn?: DiscriminatorColumnOptions;
  /** The class for each stored value. Without it, a class is stored as its name in lower case. */
  discriminatorMap?: Readonly<Record<string, ClassTarget>>;
  /** This class's own entry, so that it can join a hierarchy whose root does not know it. */
  discriminatorValue?: string | number;
  cache?: CacheOptions;
  extensions?: Extensions;
}

export interface IndexOptions {
  name?: string;
  columns?: readonly string[];
  /** Properties, in place of `columns`. */
  fields?: readonly string[];
  /** `fulltext` or `spatial`, on MySQL. */
  flags?: readonly string[];
  options?: Pick<IndexMetadata, 'where' | 'lengths'>;
}

export type LifecycleMethods = Readonly<Partial<Record<LifecycleEvent, readonly string[]>>>;
