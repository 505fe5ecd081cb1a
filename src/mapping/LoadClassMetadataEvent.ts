import type { Class } from '../reflection/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { ClassMapping } from './definition/ClassMapping.ts';
import type { ClassTarget } from './definition/propertyOptions.ts';

/** Given to listeners for each entity, when its mapped superclasses are merged in and it can still be changed. */
export interface LoadClassMetadataEvent {
  readonly mapping: ClassMapping;
  /** The name of the entity manager. */
  readonly manager: string;
  /** Whether the entity is, extends or implements a class or an interface. */
  is(supertype: Class | string): boolean;
  /** The mapping of another entity, by any name that stands for it. */
  mappingOf(entity: ClassTarget): ClassMapping;
}

/** Changes mappings while they are compiled. It is not called in a boot that finds them in the cache. */
export interface LoadClassMetadataListenerInterface {
  /** The names under `extensions` that it reads. A name that no listener reads is an error. */
  readonly extensions?: readonly string[];
  loadClassMetadata(event: LoadClassMetadataEvent): MaybePromise<void>;
}
