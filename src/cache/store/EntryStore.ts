import { isUnavailable } from '../CacheError.ts';
import type { CacheItem } from '../CacheItem.ts';
import type { CacheStats } from '../CacheStats.ts';
import { type Entry, formatEntry, parseEntry, type TagVersions } from './Entry.ts';
import type { GuardedAdapter } from './GuardedAdapter.ts';
import { TagRegistry } from './TagRegistry.ts';
import { encodeValue } from './valueCodec.ts';

/** What a key holds: the text to compare in a swap, and the entry, if that text is a live one. */
export interface Slot {
  readonly text: string | undefined;
  readonly entry: Entry | undefined;
}

/** Turns the adapter's texts into entries with lifetimes and tags. */
export class EntryStore {
  readonly tags: TagRegistry;

  constructor(
    readonly adapter: GuardedAdapter,
    tagPrefix: string,
    private readonly stats: CacheStats,
  ) {
    this.tags = new TagRegistry(adapter, tagPrefix);
  }

  async find(ids: readonly string[], isFresh = false): Promise<Array<Entry | undefined>> {
    return this.liveEntries(await this.adapter.read(ids, isFresh), isFresh);
  }

  /** Reads past any local copy. */
  async inspect(id: string): Promise<Slot> {
    const texts = await this.adapter.read([id], true);
    const [entry] = await this.liveEntries(texts, true);
    return { text: texts[0], entry };
  }

  async save(values: ReadonlyArray<readonly [id: string, value: unknown]>, { ttl, tags }: CacheItem): Promise<void> {
    const payloads = values.map(([id, value]) => [id, encodeValue(value)] as const);
    const ids = values.map(([id]) => id);
    if (ttl === 0) {
      await this.delete(ids);
      return;
    }
    try {
      const versions = tags.length === 0 ? {} : await this.tags.reserve(tags, ttl);
      const texts = payloads.map(([id, payload]) => [id, formatEntry(payload, ttl, versions)] as const);
      await this.adapter.write(texts, ttl);
      this.stats.writes += ids.length;
    } catch (error) {
      if (isUnavailable(error)) {
        this.adapter.deleteLater(ids);
      }
      throw error;
    }
  }

  /** Stores an encoded value if the key still holds `expected`. `earlier` are tag versions from before it was made. */
  async replace(
    id: string,
    expected: string | undefined,
    payload: string,
    { ttl, tags }: CacheItem,
    earlier: TagVersions = {},
  ): Promise<boolean> {
    const versions = tags.length === 0 ? {} : await this.tags.reserve(tags, ttl);
    const isOutdated = tags.some((tag) => Object.hasOwn(earlier, tag) && earlier[tag] !== versions[tag]);
    const isStored = !isOutdated && (await this.adapter.swap(id, expected, formatEntry(payload, ttl, versions), ttl));
    this.stats.writes += Number(isStored);
    return isStored;
  }

  /** Deletes the key if it still holds `expected`. */
  async remove(id: string, expected: string | undefined): Promise<boolean> {
    const isGone = await this.adapter.swap(id, expected, undefined, 0);
    this.stats.deletes += Number(isGone && expected !== undefined);
    return isGone;
  }

  async delete(ids: readonly string[]): Promise<void> {
    const count = await this.adapter.delete(ids);
    this.stats.deletes += count;
  }

  async deleteWhere(prefix: string, matches: (id: string) => boolean): Promise<number> {
    const count = await this.adapter.deleteWhere(prefix, matches);
    this.stats.deletes += count;
    return count;
  }

  /** The ids of the live entries that start so. */
  async list(prefix: string): Promise<string[]> {
    const live = new Set<string>();
    await this.adapter.scan(prefix, async (ids) => {
      const entries = await this.find(ids);
      ids.filter((_, index) => entries[index]).forEach((id) => live.add(id));
    });
    return [...live];
  }

  private async liveEntries(texts: Array<string | undefined>, isFresh: boolean): Promise<Array<Entry | undefined>> {
    const entries = texts.map(parseEntry);
    if (!entries.some((entry) => entry?.tags)) {
      return entries;
    }
    const tags = new Set(entries.flatMap((entry) => Object.keys(entry?.tags ?? {})));
    const current = await this.tags.current([...tags], isFresh);
    return entries.map((entry) =>
      Object.entries(entry?.tags ?? {}).every(([tag, version]) => current.get(tag) === version) ? entry : undefined,
    );
  }
}
