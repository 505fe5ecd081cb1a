import type { Cache } from '../../cache/index.ts';
import type { FunctionSource } from '../../dql/index.ts';
import type { Class } from '../../reflection/index.ts';
import type { MaybePromise } from '../../support/index.ts';

/** What changes how the rows of a query become its result. */
export interface QueryHints {
  /** Overwrites entities that are managed already, and their unflushed changes, with the rows. */
  readonly refresh?: boolean;
  /** Flushes never look for changes in the entities that the query loads. */
  readonly readOnly?: boolean;
  /** Array and scalar results also have the foreign key columns of their entities. */
  readonly includeMetaColumns?: boolean;
}

export const HINT_NAMES = ['refresh', 'readOnly', 'includeMetaColumns'] as const satisfies Array<keyof QueryHints>;

/** The settings of an entity manager's queries. */
export interface QueryOptions {
  /** Custom functions by name, in any case. */
  readonly functions?: Readonly<Record<string, FunctionSource>>;
  /** Accepts only the DQL that Doctrine accepts. */
  readonly strict?: boolean;
  readonly defaultHints?: QueryHints;
  /** How many compiled queries are kept. The default is 1,000. */
  readonly queryCacheSize?: number;
  /** Gives the pool for cached results, when the first is needed. The default is one in memory. */
  readonly resultCache?: () => MaybePromise<Cache>;
  /** Finds the class that `NEW` names. */
  readonly loadClass?: (name: string) => MaybePromise<Class | undefined>;
}
