export { Cache, type CacheAttributeOptions } from './attribute/Cache.ts';
/** @internal */
export { CacheListener } from './attribute/CacheListener.ts';
/** @internal */
export { Esi } from './fragments/Esi.ts';
/** @internal */
export { FragmentListener } from './fragments/FragmentListener.ts';
/** @internal */
export { type FragmentTarget, FragmentUrls } from './fragments/FragmentUrls.ts';
/** @internal */
export { Gateway } from './gateway/Gateway.ts';
export { HttpCache } from './HttpCache.ts';
export { HttpCacheError, type HttpCacheErrorCode } from './HttpCacheError.ts';
/** @internal */
export { ResponseStore } from './store/ResponseStore.ts';
