import type { MetadataRegistry } from '../mapping/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { Connection } from './connection/Connection.ts';
import type { EventManager } from './events/EventManager.ts';
import type { FilterDefinition } from './filters/FilterCollection.ts';
import type { QueryOptions } from './query/QueryOptions.ts';
import type { SecondLevelCacheOptions } from './second-level-cache/SecondLevelCacheOptions.ts';

export interface EntityManagerOptions {
  readonly name?: string;
  readonly connection: Connection;
  readonly metadata: MetadataRegistry;
  readonly eventManager?: EventManager | undefined;
  readonly filters?: Readonly<Record<string, FilterDefinition>> | undefined;
  /** A subclass of `Repository`, for the entities that name none. */
  readonly defaultRepositoryClass?: (new (...parameters: never[]) => object) | undefined;
  /** Finds the service for an entity listener. One that has none is constructed with no arguments. */
  readonly resolveEntityListener?: ((className: string) => MaybePromise<object | undefined>) | undefined;
  readonly dql?: QueryOptions | undefined;
  /** Switches the second-level cache on, for what is mapped with `@Cache`. */
  readonly secondLevelCache?: SecondLevelCacheOptions | undefined;
}
