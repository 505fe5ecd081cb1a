import type { Cache } from '../../../cache/index.ts';
import type { CacheCounter, CacheOutcome } from '../CacheCounter.ts';
import { unlessDown } from './Pools.ts';
import { lastingStamp, type Stamp, type Versions } from './Stamp.ts';
import type { StampStore } from './StampStore.ts';

/** Where an entry is, and what its value depends on. */
export interface Address {
  readonly key: string;
  readonly stamps: readonly Stamp[];
}

export interface RegionSettings {
  readonly openPool: () => Promise<Cache>;
  /** In seconds, or Infinity. */
  readonly lifetime: number;
  readonly lockLifetime: number;
}

type Entry = readonly [versions: string, value: unknown];

/** Undefined when one of the stamps has no version. */
function joinVersions(stamps: readonly Stamp[], versions: Versions): string | undefined {
  let joined = '';
  for (const { key } of stamps) {
    const version = versions.get(key);
    if (typeof version !== 'string') {
      return undefined;
    }
    joined += version;
  }
  return joined;
}

/** Entries that share a pool and a lifetime, and are counted and evicted together. */
export class Region {
  /** Every entry of the region has it. */
  readonly stamp: Stamp;

  constructor(
    readonly name: string,
    readonly settings: RegionSettings,
    private readonly stamps: StampStore,
    private readonly counter: CacheCounter,
  ) {
    this.stamp = lastingStamp(`region:${name}`);
  }

  /** For each address, its value if that is still valid. */
  async find<T>(addresses: readonly Address[]): Promise<Array<T | undefined>> {
    const keys = addresses.map(({ key }) => key);
    const stampKeys = new Set<string>();
    addresses.forEach(({ stamps }) => stamps.forEach(({ key }) => stampKeys.add(key)));
    const pool = await this.settings.openPool();
    const [versions, entries = versions] =
      pool === (await this.stamps.openPool())
        ? [await this.stamps.read([...keys, ...stampKeys])]
        : await Promise.all([this.stamps.read(stampKeys), unlessDown(pool.fetchMany(keys), new Map())]);
    return addresses.map(({ key, stamps }) => {
      const entry = entries.get(key) as Entry | undefined;
      const current = entry && joinVersions(stamps, versions);
      return current !== undefined && entry![0] === current ? (entry![1] as T) : undefined;
    });
  }

  /** Stores values that were right when their stamps had these versions. */
  async save(
    values: ReadonlyArray<readonly [Address, unknown]>,
    versions: Versions,
    lifetime = this.settings.lifetime,
  ): Promise<void> {
    const entries = values.flatMap(([{ key, stamps }, value]): Array<[string, Entry]> => {
      const joined = joinVersions(stamps, versions);
      return joined === undefined ? [] : [[key, [joined, value]]];
    });
    if (entries.length > 0 && (await unlessDown((await this.settings.openPool()).saveMany(entries, lifetime), false))) {
      this.count('put', entries.length);
    }
  }

  count(outcome: CacheOutcome, count: number): void {
    this.counter.add({ region: this.name, outcome, count });
  }
}
