import { QueryError } from '../../dql/index.ts';

/** How a cacheable query uses the second-level cache. */
export const CacheMode = {
  /** Reads the cache, and stores what it had to ask the database for. */
  NORMAL: 'NORMAL',
  /** Reads the cache, and stores nothing. */
  GET: 'GET',
  /** Asks the database, and stores the result unless there is one. */
  PUT: 'PUT',
  /** Asks the database, and replaces what is stored. */
  REFRESH: 'REFRESH',
} as const;

export type CacheMode = (typeof CacheMode)[keyof typeof CacheMode];

/** The second-level settings of a query or a builder. */
export interface QueryCaching {
  readonly isCacheable: boolean;
  readonly region: string;
  /** In seconds; 0 is that of the region. */
  readonly lifetime: number;
  readonly mode: CacheMode;
}

export const DEFAULT_CACHING: QueryCaching = {
  isCacheable: false,
  region: 'query_cache_region',
  lifetime: 0,
  mode: CacheMode.NORMAL,
};

export function changeCaching(caching: QueryCaching, change: Partial<QueryCaching>): QueryCaching {
  const changed = { ...caching, ...change };
  const { region, lifetime, mode } = changed;
  if (typeof region !== 'string' || region === '') {
    throw new QueryError('invalid_query', 'The name of a cache region is text that is not empty.');
  }
  if (typeof lifetime !== 'number' || !(lifetime >= 0)) {
    throw new QueryError('invalid_query', `The lifetime of a cacheable query is 0 or more seconds, not ${lifetime}.`);
  }
  if (!Object.values(CacheMode).includes(mode)) {
    throw new QueryError('invalid_query', `"${mode}" is no cache mode. Pass a member of CacheMode.`);
  }
  return changed;
}
