export type { CacheAdapterInterface } from './adapters/CacheAdapterInterface.ts';
export { Cache } from './Cache.ts';
export { CacheError } from './CacheError.ts';
export type { CacheItem } from './CacheItem.ts';

/** @internal */
export { connectRedis } from './adapters/createAdapter.ts';
