import { OrmError } from '../../OrmError.ts';
import type { CacheCounter } from '../CacheCounter.ts';
import type { SecondLevelCacheOptions } from '../SecondLevelCacheOptions.ts';
import { OutageFile } from './OutageFile.ts';
import { Pools } from './Pools.ts';
import { Region } from './Region.ts';
import { StampStore } from './StampStore.ts';

const DEFAULT_LIFETIME = 3600;
const DEFAULT_LOCK_LIFETIME = 60;

/** The regions of one entity manager. One that the options do not name has the defaults. */
export class Regions {
  readonly stamps: StampStore;
  private readonly pools = new Pools();
  private readonly byName = new Map<string, Region>();

  constructor(
    private readonly options: SecondLevelCacheOptions,
    private readonly counter: CacheCounter,
  ) {
    const outages = options.outageFile === undefined ? undefined : new OutageFile(options.outageFile);
    this.stamps = new StampStore(() => this.pools.open(options.pool), outages);
    Object.keys(options.regions ?? {}).forEach((name) => this.get(name));
  }

  get(name: string): Region {
    let region = this.byName.get(name);
    if (region === undefined) {
      this.byName.set(name, (region = this.create(name)));
    }
    return region;
  }

  private create(name: string): Region {
    const { regions = {}, ...defaults } = this.options;
    const {
      pool = defaults.pool,
      lifetime = defaults.lifetime ?? DEFAULT_LIFETIME,
      lockLifetime = defaults.lockLifetime ?? DEFAULT_LOCK_LIFETIME,
    } = Object.hasOwn(regions, name) ? regions[name]! : {};
    if (!(lifetime >= 0 && lockLifetime > 0 && lockLifetime < Infinity)) {
      throw new OrmError(
        'invalid_value',
        `The cache region "${name}" has the lifetime ${lifetime} and the lock lifetime ${lockLifetime}. ` +
          'Both are seconds: the first 0 or more, the second more than 0 and finite.',
      );
    }
    const settings = { openPool: () => this.pools.open(pool), lifetime: lifetime || Infinity, lockLifetime };
    return new Region(name, settings, this.stamps, this.counter);
  }
}
