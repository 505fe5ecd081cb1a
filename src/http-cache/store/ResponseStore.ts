import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Cache } from '../../cache/index.ts';
import type { Request } from '../../http-foundation/index.ts';
import { type Entry, prepareForReuse, retentionOf } from './Entry.ts';
import { variantKeyOf } from './keys.ts';
import { Leases } from './Leases.ts';

/** A release that changes what is stored changes the number. */
const NAMESPACE = 'http1';

/** For how long an invalidation is remembered. A response that took longer to make is not stored. */
const REMEMBERED_SECONDS = 60;
const LOCAL_BYTES = 64 * 1024 * 1024;

/** What a key holds: a response, or the way to the variants of a URL, or only the time of its last purge. */
interface Slot {
  readonly purgedAt: number;
  readonly entry?: Entry;
  /** Replacing the generation ends all variants at once. */
  readonly variants?: { readonly vary: readonly string[]; readonly generation: string };
}

export interface Lookup {
  /** The key of the URL, or that of the variant if the URL has variants. */
  readonly key: string;
  readonly entry: Entry | undefined;
}

function sizeOf({ entry }: Slot): number {
  const texts = entry?.parts?.filter((part) => typeof part === 'string') ?? [entry?.body ?? ''];
  // The text at up to two bytes a character, and its encoded copy.
  return 2048 + 3 * texts.map((text) => text.length).reduce((sum, length) => sum + length, 0);
}

/** Keeps responses in a cache pool. One that was being made while it was invalidated is not kept. */
export class ResponseStore {
  private readonly pool: Cache;
  private readonly local: LRUCache<string, Slot> | undefined;
  private changes = 0;

  /** @param localTtl The seconds for which this process reuses what it has read, without asking the pool. */
  constructor(pool: Cache, localTtl = 0) {
    this.pool = pool.withNamespace(NAMESPACE);
    const ttl = Math.ceil(localTtl * 1000);
    this.local = ttl > 0 ? new LRUCache({ ttl, maxSize: LOCAL_BYTES, sizeCalculation: sizeOf }) : undefined;
  }

  async lookUp(urlKey: string, request: Request): Promise<Lookup> {
    const slot = this.local?.get(urlKey) ?? (await this.read(urlKey));
    if (slot?.variants === undefined) {
      return { key: urlKey, entry: slot?.entry };
    }
    const key = variantKeyOf(slot.variants.generation, slot.variants.vary, request);
    return { key, entry: (this.local?.get(key) ?? (await this.read(key)))?.entry };
  }

  /** Whether the pool now has something else for the request than an earlier look found. */
  async hasChanged(urlKey: string, request: Request, { key, entry }: Lookup): Promise<boolean> {
    this.forget(urlKey, key);
    const now = await this.lookUp(urlKey, request);
    return now.key !== key || now.entry?.bornAt !== entry?.bornAt;
  }

  /** Leases in the same pool, which last that many seconds at most. */
  leases(seconds: number): Leases {
    return new Leases(this.pool, seconds);
  }

  /** Stores the answer to a request that reached the application at `startedAt`, and says whether it did. */
  async save(urlKey: string, request: Request, entry: Entry, startedAt: number): Promise<boolean> {
    if (Date.now() - startedAt > REMEMBERED_SECONDS * 1000 || (await this.isOutdated(entry, startedAt))) {
      return false;
    }
    const key = await this.write(urlKey, request, entry, startedAt);
    this.forget(urlKey, key);
    // A tag may have been invalidated between the first look and the write.
    if (key !== undefined && (await this.isOutdated(entry, startedAt))) {
      await this.remove(key);
      return false;
    }
    return key !== undefined;
  }

  /** Removes one response that the application no longer stands by. */
  async remove(key: string): Promise<void> {
    await this.pool.update<Slot>(key, (slot, item) => {
      if (slot?.entry === undefined) {
        return slot;
      }
      Object.assign(item, { ttl: REMEMBERED_SECONDS, tags: [] });
      return { purgedAt: slot.purgedAt };
    });
    this.forget(key);
  }

  async purge(urlKey: string): Promise<boolean> {
    const isDone = await this.pool.save(urlKey, { purgedAt: Date.now() }, REMEMBERED_SECONDS);
    this.forget(urlKey);
    return isDone;
  }

  async invalidateTags(tags: readonly string[]): Promise<boolean> {
    await this.mark(tags.map((tag) => `tag ${tag}`));
    return this.forgetAll(await this.pool.invalidateTags(tags));
  }

  async clear(): Promise<boolean> {
    const isDone = await this.pool.clear();
    await this.mark(['all']);
    return this.forgetAll(isDone);
  }

  private async read(key: string): Promise<Slot | undefined> {
    const { local, changes } = this;
    const slot = await this.pool.fetch<Slot>(key);
    if (local !== undefined && (slot?.entry ?? slot?.variants) !== undefined && changes === this.changes) {
      local.set(key, slot);
      if (slot!.entry !== undefined) {
        prepareForReuse(slot!.entry);
      }
    }
    return slot;
  }

  /** Gives the key that now holds the entry. */
  private async write(urlKey: string, request: Request, entry: Entry, startedAt: number): Promise<string | undefined> {
    const { vary } = entry;
    const options = { ttl: Math.max(retentionOf(entry), 1), tags: [...entry.tags] };
    const slot = await this.pool.update<Slot>(urlKey, (current, item) => {
      const purgedAt = current?.purgedAt ?? 0;
      if (purgedAt > startedAt) {
        return current;
      }
      if (vary.length === 0) {
        Object.assign(item, options);
        return { purgedAt, entry };
      }
      const known = current?.variants?.vary.join() === vary.join() ? current.variants : undefined;
      Object.assign(item, { ttl: Math.max(options.ttl, known ? item.ttl : 0), tags: [] });
      return { purgedAt, variants: known ?? { vary, generation: randomUUID() } };
    });
    if (slot === undefined || slot.purgedAt > startedAt) {
      return undefined;
    }
    if (slot.variants === undefined) {
      return urlKey;
    }
    const key = variantKeyOf(slot.variants.generation, vary, request);
    return (await this.pool.save(key, { purgedAt: 0, entry }, options)) ? key : undefined;
  }

  private mark(names: readonly string[]): Promise<boolean> {
    return this.pool.saveMany(
      names.map((name) => [`invalidated ${name}`, Date.now()]),
      REMEMBERED_SECONDS,
    );
  }

  private async isOutdated({ tags }: Entry, startedAt: number): Promise<boolean> {
    const keys = ['all', ...tags.map((tag) => `tag ${tag}`)].map((name) => `invalidated ${name}`);
    const times = await this.pool.fetchMany<number>(keys, { fresh: true });
    return times.values().some((time) => time > startedAt);
  }

  private forget(...keys: Array<string | undefined>): void {
    this.changes++;
    keys.forEach((key) => key !== undefined && this.local?.delete(key));
  }

  private forgetAll(isDone: boolean): boolean {
    this.changes++;
    this.local?.clear();
    return isDone;
  }
}
