import { setTimeout as sleep } from 'node:timers/promises';
import { type CacheItem, checkItem } from '../CacheItem.ts';
import type { EntryStore } from './EntryStore.ts';
import { encodeValue } from './valueCodec.ts';

type Change<T> = (current: T | undefined, item: CacheItem) => T | undefined;

/** Atomic changes, by compare-and-swap. A swap fails only because another succeeded, so some writer always advances. */
export class Updates {
  /** The last change that waits for each key. One process takes turns, and so never competes with itself. */
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(private readonly store: EntryStore) {}

  async add(id: string, value: unknown, item: CacheItem): Promise<boolean> {
    const payload = encodeValue(value);
    let expected: string | undefined;
    while (item.ttl > 0) {
      if (await this.store.replace(id, expected, payload, item)) {
        return true;
      }
      const { text, entry } = await this.store.inspect(id);
      if (entry !== undefined) {
        break;
      }
      expected = text;
    }
    return false;
  }

  async update<T>(id: string, change: Change<T>, initial: CacheItem): Promise<T | undefined> {
    const apply = (): Promise<T | undefined> => this.apply(id, change, initial);
    const result = this.queues.get(id)?.then(apply, apply) ?? apply();
    this.queues.set(id, result);
    try {
      return await result;
    } finally {
      if (this.queues.get(id) === result) {
        this.queues.delete(id);
      }
    }
  }

  private async apply<T>(id: string, change: Change<T>, initial: CacheItem): Promise<T | undefined> {
    for (let attempt = 0; ; attempt++) {
      const { text, entry } = await this.store.inspect(id);
      const item = entry
        ? { ttl: Math.max(1, entry.expiresAt - Date.now()) / 1000, tags: Object.keys(entry.tags ?? {}) }
        : { ttl: initial.ttl, tags: [...initial.tags] };
      const value = change(entry?.value as T | undefined, item);
      const isDone =
        value === undefined || checkItem(item).ttl === 0
          ? await this.store.remove(id, text)
          : await this.store.replace(id, text, encodeValue(value), item, entry?.tags);
      if (isDone) {
        return value;
      }
      await sleep(Math.random() * Math.min(attempt, 20));
    }
  }
}
