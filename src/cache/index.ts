export type { CacheAdapterInterface } from './adapters/CacheAdapterInterface.ts';
/** @internal */
export { connectRedis } from './adapters/createAdapter.ts';
export { Cache, type CacheOptions } from './Cache.ts';
export { CacheError, type CacheErrorCode } from './CacheError.ts';
export type { CacheItem, SaveOptions } from './CacheItem.ts';
export type { CacheStats } from './CacheStats.ts';
