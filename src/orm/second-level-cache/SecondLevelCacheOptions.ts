import type { Cache } from '../../cache/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import type { MaybePromise } from '../../support/index.ts';

/** A pool, or what gives it when it is first needed. */
export type PoolSource = Cache | (() => MaybePromise<Cache>);

export interface RegionOptions {
  /** Where the entries are. Whether one is still valid is always asked of the main pool. */
  readonly pool?: PoolSource | undefined;
  /** In seconds; 0 has no end. The default is 3,600. */
  readonly lifetime?: number | undefined;
  /** The seconds after which the lock of a process that died is given up. The default is 60. */
  readonly lockLifetime?: number | undefined;
}

/** The settings of the second-level cache, which are also the defaults of its regions. */
export interface SecondLevelCacheOptions extends RegionOptions {
  /** The main pool. All processes that use the database must share its store. */
  readonly pool: PoolSource;
  readonly regions?: Readonly<Record<string, RegionOptions>> | undefined;
  /** Rolls a transaction back when the main pool cannot be reached to lock what it has changed. */
  readonly requireLock?: boolean | undefined;
  /** A file by which the processes of one machine tell each other of writes that the main pool has missed. */
  readonly outageFile?: string | undefined;
  /** Gets each hit, miss and put at the level `debug`. */
  readonly logger?: LoggerInterface | undefined;
}
