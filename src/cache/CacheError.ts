import { PartitaError } from '../support/index.ts';

export type CacheErrorCode =
  | 'cache_unavailable'
  | 'cache_unsupported'
  | 'invalid_cache_dsn'
  | 'invalid_cache_key'
  | 'invalid_cache_ttl'
  | 'invalid_cache_value';

/** Only `cache_unavailable` is about the store, and only a strict cache throws it. The rest are mistakes to correct. */
export class CacheError extends PartitaError<CacheErrorCode> {}

export function isUnavailable(error: unknown): boolean {
  return error instanceof CacheError && error.code === 'cache_unavailable';
}

/** The result of `work`, or `fallback` when the store fails. */
export function unlessUnavailable<T, F>(work: Promise<T>, fallback: F): Promise<T | F> {
  return work.catch((error: unknown) => {
    if (isUnavailable(error)) {
      return fallback;
    }
    throw error;
  });
}
