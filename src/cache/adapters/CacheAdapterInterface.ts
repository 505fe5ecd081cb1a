import type { MaybePromise } from '../../support/index.ts';

/**
 * A store of texts by key, on which `Cache` builds the rest. A lifetime is in seconds, above 0, and may be a fraction or
 * Infinity; a store may keep a text longer. Lists are never empty. A method throws when the store fails.
 */
export interface CacheAdapterInterface {
  /** Where the store is, for logs and listings. It holds no password. */
  readonly description: string;
  /** The texts, in the order of the keys. With `isFresh`, no local copy may answer. */
  read(keys: readonly string[], isFresh: boolean): MaybePromise<Array<string | undefined>>;
  write(texts: ReadonlyArray<readonly [key: string, text: string]>, ttl: number): MaybePromise<void>;
  /** Atomically stores `text` if the key holds `expected`, and says whether it did. Undefined stands for no text. */
  swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): MaybePromise<boolean>;
  /** Gives the number of keys that were there. */
  delete(keys: readonly string[]): MaybePromise<number>;
  /** The keys that start so, in batches. A key may come twice. */
  scan(prefix: string): AsyncIterable<string[]> | Iterable<string[]>;
  /** Frees the room of expired texts. */
  prune?(): MaybePromise<void>;
  close?(): MaybePromise<void>;
}
