import type { Cache } from '../../../cache/index.ts';
import type { PoolSource } from '../SecondLevelCacheOptions.ts';

/** A release that changes what is stored changes the number. */
const NAMESPACE = 'second-level-1';

/** Opens each pool on first use. Two sources of one pool give the same object. */
export class Pools {
  private readonly bySource = new Map<PoolSource, Cache>();

  /** The pool's part for this cache, which throws when its store fails. */
  async open(source: PoolSource): Promise<Cache> {
    let pool = this.bySource.get(source);
    if (pool === undefined) {
      pool = typeof source === 'function' ? await this.open(await source()) : source.withNamespace(NAMESPACE).strict;
      this.bySource.set(source, pool);
    }
    return pool;
  }
}

/** The result of `work`, or `fallback` when a store fails. The pool has logged that. */
export async function unlessDown<T, F>(work: Promise<T>, fallback: F): Promise<T | F> {
  try {
    return await work;
  } catch (error) {
    if ((error as { code?: unknown }).code === 'cache_unavailable') {
      return fallback;
    }
    throw error;
  }
}
