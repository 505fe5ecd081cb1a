export { Cache } from './attribute/Cache.ts';
export { HttpCache } from './HttpCache.ts';
export { HttpCacheError } from './HttpCacheError.ts';

/** @internal */
export { CacheListener } from './attribute/CacheListener.ts';
/** @internal */
export { Esi } from './fragments/Esi.ts';
/** @internal */
export { FragmentListener } from './fragments/FragmentListener.ts';
/** @internal */
export { type FragmentTarget, FragmentUrls } from './fragments/FragmentUrls.ts';
/** @internal */
export { SurrogateListener } from './fragments/SurrogateListener.ts';
/** @internal */
export { Gateway } from './gateway/Gateway.ts';
/** @internal */
export { ResponseStore } from './store/ResponseStore.ts';
