/** What one process has done with a pool, in all its namespaces. */
export interface CacheStats {
  hits: number;
  misses: number;
  writes: number;
  deletes: number;
  /** Calls to the store that failed. */
  errors: number;
}
