import { type CacheOptions, type Request, Response } from '../../http-foundation/index.ts';
import { defineAttribute } from '../../reflection/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { checkTags } from '../tags.ts';

/** Gets the action's arguments by name: `({ post }: { post: Post }) => post.updatedAt`. */
type FromArguments<T> = (values: never, request: Request) => MaybePromise<T | null | undefined>;

export interface CacheAttributeOptions extends Omit<CacheOptions, 'etag' | 'lastModified'> {
  /** The request headers that the response depends on. */
  vary?: string | readonly string[];
  /** Names by which the response can be invalidated. */
  tags?: readonly string[] | FromArguments<readonly string[]>;
  /** What changes whenever the response does. If the client has it, the action does not run. */
  etag?: FromArguments<string | number>;
  /** If the client's copy is no older, the action does not run. */
  lastModified?: FromArguments<Date>;
}

/** Sets the cache headers of an action, or of all in a class. What the action sets on its response wins. */
export const Cache = defineAttribute((options: CacheAttributeOptions) => {
  const { vary: _vary, tags, etag: _etag, lastModified: _lastModified, ...policy } = options;
  // A mistake shows when the class is loaded, and not at the first request.
  new Response().setCache(policy);
  checkTags(typeof tags === 'function' ? [] : (tags ?? []));
  return options;
});
