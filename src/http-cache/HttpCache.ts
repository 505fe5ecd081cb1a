import { HttpCacheError } from './HttpCacheError.ts';
import { keyOfUrl } from './store/keys.ts';
import type { ResponseStore } from './store/ResponseStore.ts';
import { checkTags } from './tags.ts';

/** Removes responses from the gateway. Each method says whether the store confirmed it; with no gateway it is true. */
export class HttpCache {
  /** @internal */
  constructor(private readonly store?: ResponseStore) {}

  /** Removes the responses that have any of the tags. */
  async invalidateTags(tags: string | readonly string[]): Promise<boolean> {
    const names = checkTags([tags].flat());
    return this.store?.invalidateTags(names) ?? true;
  }

  /** Removes every variant of an absolute URL. */
  async purge(url: string): Promise<boolean> {
    if (!/^https?:/i.test(url) || !URL.canParse(url)) {
      throw new HttpCacheError(
        'invalid_url',
        `Cannot purge ${JSON.stringify(url)}: each scheme and host has its own responses. Give an absolute URL.`,
      );
    }
    return this.store?.purge(keyOfUrl(new URL(url))) ?? true;
  }

  /** Removes all responses, and nothing else in the pool. */
  async clear(): Promise<boolean> {
    return this.store?.clear() ?? true;
  }
}
