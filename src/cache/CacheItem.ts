import { inspect } from 'node:util';
import { isPlainObject } from '../support/index.ts';
import { CacheError } from './CacheError.ts';

const MAX_KEY_LENGTH = 4096;

/** How an entry will be stored. A function that computes the value may change it. */
export interface CacheItem {
  /** The lifetime in seconds. `Infinity` has no end, and 0 stores nothing. */
  ttl: number;
  /** Names by which `invalidateTags` finds the entry. */
  tags: string[];
}

/** A lifetime in seconds, or a lifetime and tags. Without a lifetime, the pool's default applies. */
export type SaveOptions = number | { readonly ttl?: number | undefined; readonly tags?: readonly string[] | undefined };

export function checkName(name: string, kind: 'key' | 'tag' | 'namespace'): string {
  if (typeof name !== 'string' || name === '' || name.length > MAX_KEY_LENGTH || !name.isWellFormed()) {
    throw new CacheError(
      'invalid_cache_key',
      `A cache ${kind} is text of 1 to ${MAX_KEY_LENGTH} whole characters, and ${inspect(name, { maxStringLength: 40 })} is not.`,
    );
  }
  return name;
}

export function checkItem(item: CacheItem): CacheItem {
  if (typeof item.ttl !== 'number' || !(item.ttl >= 0)) {
    throw new CacheError(
      'invalid_cache_ttl',
      `A cache lifetime is a number of seconds from 0 to Infinity, and ${inspect(item.ttl)} is not.`,
    );
  }
  item.tags.forEach((tag) => checkName(tag, 'tag'));
  return item;
}

/** A list of keys or tags. One string stands for itself and not for its characters. */
export function listOf(names: string | Iterable<string>): string[] {
  return typeof names === 'string' ? [names] : [...names];
}

export function createItem(options: SaveOptions = {}, defaultTtl: number): CacheItem {
  const { ttl = defaultTtl, tags = [], ...others } = isPlainObject(options) ? options : { ttl: options };
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new CacheError(
      'invalid_cache_ttl',
      `"${unknown}" is no option of a cache entry. There are ttl, in seconds, and tags.`,
    );
  }
  return checkItem({ ttl: ttl as number, tags: listOf(tags as string[]) });
}
