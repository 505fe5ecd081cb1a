import type { MaybePromise } from '../support/index.ts';

/**
 * Compiles something into the cache ahead of its first use. `cache:warmup` and `cache:clear` run every warmer.
 * One tagged `{ name: kernel.cache_warmer, required: true }` also runs whenever the container is compiled, so
 * that its errors stop the boot.
 */
export interface CacheWarmerInterface {
  warmUp(): MaybePromise<void>;
}
