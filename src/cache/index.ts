export type { CacheAdapterInterface } from './adapters/CacheAdapterInterface.ts';
export { Cache, type CacheOptions } from './Cache.ts';
export { CacheError, type CacheErrorCode } from './CacheError.ts';
export type { CacheItem, SaveOptions } from './CacheItem.ts';
export type { CacheStats } from './CacheStats.ts';
