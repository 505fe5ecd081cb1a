import { channel } from 'node:diagnostics_channel';
import type { LoggerInterface } from '../logger/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { CacheAdapterInterface } from './adapters/CacheAdapterInterface.ts';
import { createAdapter } from './adapters/createAdapter.ts';
import { unlessUnavailable } from './CacheError.ts';
import { type CacheItem, checkName, createItem, listOf, type SaveOptions } from './CacheItem.ts';
import type { CacheStats } from './CacheStats.ts';
import { matchesWildcard } from './matchesWildcard.ts';
import { Computations } from './store/Computations.ts';
import { EntryStore } from './store/EntryStore.ts';
import { GuardedAdapter } from './store/GuardedAdapter.ts';
import { Updates } from './store/Updates.ts';

/** Starts every stored key. A release that changes the stored format changes the number. */
const FORMAT = 'partita1';
const accesses = channel('partita.cache');

export interface CacheOptions {
  /** Keeps the pool apart from others in the same store. The default is `app`. */
  namespace?: string | undefined;
  /** The lifetime in seconds of entries that state none. By default they do not expire. */
  defaultTtl?: number | undefined;
  /** The seconds that `get` waits for another caller's computation before it runs its own. The default is 30. */
  maxWait?: number | undefined;
  /** The folder of a `file://` DSN that names none. */
  directory?: string | undefined;
  /** Hears when the store fails and when it is back. */
  logger?: LoggerInterface | undefined;
}

/** A pool of cached values. When its store fails, reads miss and writes answer `false`; see `strict`. */
export class Cache {
  private readonly adapter: GuardedAdapter;
  private readonly store: EntryStore;
  private readonly computations: Computations;
  private readonly updates: Updates;
  private readonly defaultTtl: number;
  private readonly counters: CacheStats = { hits: 0, misses: 0, writes: 0, deletes: 0, errors: 0 };
  private readonly path: string;
  private readonly isStrict: boolean = false;

  /** @param store A DSN (`memory://`, `file://`, `redis://`, `memcached://`, `chain(...)`) or an adapter. */
  constructor(store: string | CacheAdapterInterface = 'memory://', options: CacheOptions = {}) {
    const { namespace = 'app', defaultTtl = Infinity, maxWait = 30, directory, logger } = options;
    const adapter = typeof store === 'string' ? createAdapter(store, directory) : store;
    this.path = `${FORMAT}/${encodeURIComponent(checkName(namespace, 'namespace'))}/`;
    this.defaultTtl = createItem(defaultTtl, Infinity).ttl;
    this.adapter = new GuardedAdapter(adapter, { namespace, path: this.path, stats: this.counters, logger });
    this.store = new EntryStore(this.adapter, `${this.path}#`, this.counters);
    this.computations = new Computations(this.store, maxWait * 1000);
    this.updates = new Updates(this.store);
  }

  /** The same pool, except that a failing store throws a `CacheError` with the code `cache_unavailable`. */
  get strict(): Cache {
    return this.derive(this.path, true);
  }

  /** What this process has done with the pool. */
  get stats(): CacheStats {
    return { ...this.counters };
  }

  /** Where the entries are, without any password. */
  get description(): string {
    return this.adapter.description;
  }

  /** A part of the pool with keys of its own, which can be cleared alone. Tags span the whole pool. */
  withNamespace(name: string): Cache {
    return this.derive(`${this.path}${encodeURIComponent(checkName(name, 'namespace'))}/`, this.isStrict);
  }

  /**
   * The cached value, or else the result of `compute`, which is stored. Of all who ask at once, in any process on the
   * same store, one computes. A result is not kept when its key or one of `options.tags` was invalidated meanwhile.
   */
  async get<T>(key: string, compute: (item: CacheItem) => MaybePromise<T>, options?: SaveOptions): Promise<T> {
    const id = this.idOf(key);
    const item = createItem(options, this.defaultTtl);
    const [entry] = await this.attempt(this.store.find([id]), []);
    this.countRead(key, entry);
    if (entry) {
      return entry.value as T;
    }
    const value = await this.computations.run(id, compute, item);
    this.report('compute', [key]);
    return value as T;
  }

  /** A copy of the stored value, or undefined. */
  async fetch<T = unknown>(key: string): Promise<T | undefined> {
    const [entry] = await this.attempt(this.store.find([this.idOf(key)]), []);
    this.countRead(key, entry);
    return entry?.value as T | undefined;
  }

  /** The values of those keys that have one, read together. With `fresh`, no copy in a chain answers. */
  async fetchMany<T = unknown>(
    keys: Iterable<string>,
    { fresh = false }: { fresh?: boolean } = {},
  ): Promise<Map<string, T>> {
    const names = listOf(keys);
    const ids = names.map((key) => this.idOf(key));
    const entries = await this.attempt(this.store.find(ids, fresh), []);
    const values = new Map<string, T>();
    for (const [index, key] of names.entries()) {
      const entry = entries[index];
      this.countRead(key, entry);
      if (entry) {
        values.set(key, entry.value as T);
      }
    }
    return values;
  }

  /** Whether the key has a value, even `undefined`. */
  async contains(key: string): Promise<boolean> {
    const [entry] = await this.attempt(this.store.find([this.idOf(key)]), []);
    return entry !== undefined;
  }

  /** Stores a copy of the value. False means that the store did not confirm it. */
  save(key: string, value: unknown, options?: SaveOptions): Promise<boolean> {
    return this.saveMany([[key, value]], options);
  }

  /** Stores several values together. False means that the store did not confirm them all. */
  async saveMany(entries: Iterable<readonly [key: string, value: unknown]>, options?: SaveOptions): Promise<boolean> {
    const given = [...entries];
    const values = given.map(([key, value]) => [this.idOf(key), value] as const);
    this.report(
      'save',
      given.map(([key]) => key),
    );
    return this.confirm(this.store.save(values, createItem(options, this.defaultTtl)));
  }

  /** Stores the value only if the key has none, atomically. True means that this call stored it. */
  async add(key: string, value: unknown, options?: SaveOptions): Promise<boolean> {
    this.report('add', [key]);
    return this.attempt(this.updates.add(this.idOf(key), value, createItem(options, this.defaultTtl)), false);
  }

  /**
   * Replaces the value by `change(value)` atomically and gives the result; `undefined` deletes. `change` runs again when
   * another writer came between. `options` are for a new entry: one that exists keeps its expiry and tags unless
   * `change` alters `item`. Gives undefined when the store fails.
   */
  async update<T>(
    key: string,
    change: (current: T | undefined, item: CacheItem) => T | undefined,
    options?: SaveOptions,
  ): Promise<T | undefined> {
    this.report('update', [key]);
    return this.attempt(this.updates.update(this.idOf(key), change, createItem(options, this.defaultTtl)), undefined);
  }

  /** Removes a key. True means that it is gone, whether or not it was there. */
  delete(key: string): Promise<boolean> {
    return this.deleteMany([key]);
  }

  /** Removes several keys together. True means that they are gone. */
  async deleteMany(keys: Iterable<string>): Promise<boolean> {
    const names = listOf(keys);
    this.report('delete', names);
    return this.confirm(this.store.delete(names.map((key) => this.idOf(key))));
  }

  /** Ends all entries that have any of the tags. True means that the store confirmed it. */
  async invalidateTags(tags: string | Iterable<string>): Promise<boolean> {
    const names = listOf(tags);
    this.report('invalidate tag', names);
    return this.confirm(this.store.tags.invalidate(names.map((tag) => checkName(tag, 'tag'))));
  }

  /** Removes the keys that start so. Gives their number, or false when the store fails. */
  deleteByPrefix(prefix: string): Promise<number | false> {
    return this.deleteWhere(prefix, () => true);
  }

  /** Removes the keys that end so. Gives their number, or false when the store fails. */
  deleteBySuffix(suffix: string): Promise<number | false> {
    return this.deleteWhere('', (key) => key.endsWith(suffix));
  }

  /** Removes the keys that match as a whole: `*` is any text, `?` one character. Gives their number, or false. */
  deleteByWildcard(pattern: string): Promise<number | false> {
    return this.deleteWhere(pattern.split(/[*?]/, 1)[0]!, (key) => matchesWildcard(pattern, key));
  }

  /** Removes the keys in which the pattern is found. Gives their number, or false when the store fails. */
  deleteByRegExp(pattern: RegExp): Promise<number | false> {
    return this.deleteWhere('', (key) => key.search(pattern) !== -1);
  }

  /** Removes all in this namespace and those below it, and nothing else in the store. */
  clear(): Promise<boolean> {
    this.report('delete', ['*']);
    return this.confirm(this.store.deleteWhere(this.path, () => true));
  }

  /** The keys of this namespace that have a value, in no order. It walks the store. */
  async keys(prefix = ''): Promise<string[]> {
    const ids = await this.attempt(this.store.list(`${this.path}:${prefix}`), []);
    return ids.map((id) => id.slice(this.path.length + 1));
  }

  /** The number of entries in this namespace and those below it. It walks the store. */
  async count(): Promise<number> {
    return (await this.attempt(this.store.list(this.path), [])).length;
  }

  /** Frees the room of expired entries, in a store that does not do so itself. */
  prune(): Promise<boolean> {
    return this.confirm(this.adapter.prune());
  }

  /** Closes the pool's connection. A later call opens another. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.adapter.close();
  }

  private countRead(key: string, entry: object | undefined): void {
    this.counters[entry ? 'hits' : 'misses']++;
    this.report(entry ? 'hit' : 'miss', [key]);
  }

  private report(operation: string, keys: readonly string[]): void {
    if (accesses.hasSubscribers) {
      accesses.publish({ path: this.path, operation, keys });
    }
  }

  private deleteWhere(prefix: string, matches: (key: string) => boolean): Promise<number | false> {
    const start = `${this.path}:`;
    this.report('delete', [`${prefix}*`]);
    return this.attempt(
      this.store.deleteWhere(start + prefix, (id) => matches(id.slice(start.length))),
      false,
    );
  }

  /** Namespaces are percent-encoded, so no key or namespace can spell another's `:`, `/` or `#`. */
  private idOf(key: string): string {
    return `${this.path}:${checkName(key, 'key')}`;
  }

  private derive(path: string, isStrict: boolean): Cache {
    return Object.assign(Object.create(Object.getPrototypeOf(this) as object), this, { path, isStrict }) as Cache;
  }

  private attempt<T, F>(work: Promise<T>, fallback: F): Promise<T | F> {
    return this.isStrict ? work : unlessUnavailable(work, fallback);
  }

  private confirm(work: Promise<unknown>): Promise<boolean> {
    return this.attempt(
      work.then(() => true),
      false,
    );
  }
}
