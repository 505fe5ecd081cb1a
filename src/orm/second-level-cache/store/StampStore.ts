import { randomBytes } from 'node:crypto';
import type { Cache } from '../../../cache/index.ts';
import type { OutageFile } from './OutageFile.ts';
import { unlessDown } from './Pools.ts';
import { EVERYTHING, type Stamp, type Versions } from './Stamp.ts';

const RETRY_MILLISECONDS = 100;

/** In place of a version: the commits that hold the stamp, and when each of them is given up for dead. */
type Locks = Array<readonly [holder: string, expiresAt: number]>;

export function randomToken(): string {
  return randomBytes(12).toString('base64url');
}

/** Like `Promise.all`, but nothing is still running when it fails. */
async function settleAll<T>(work: ReadonlyArray<Promise<T>>): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/**
 * Keeps the versions of stamps in the main pool. When the pool fails, this process or another may have missed a write,
 * so the next thing that reaches the pool from here ends all entries.
 */
export class StampStore {
  private failures = 0;
  private repairedFailures = 0;
  private repairing: Promise<void> | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    readonly openPool: () => Promise<Cache>,
    private readonly outages: OutageFile | undefined,
  ) {}

  /** Whether the last use of the pool failed. */
  get isDown(): boolean {
    return this.repairedFailures < this.failures;
  }

  /** What the main pool has under some keys, read past any local copy. It is nothing when the pool fails. */
  read(keys: Iterable<string>): Promise<Map<string, unknown>> {
    return unlessDown(
      this.use((pool) => pool.fetchMany(keys, { fresh: true })),
      new Map(),
    );
  }

  /** The versions of stamps. One that has none, and is not locked, is given one. */
  reserve(stamps: readonly Stamp[]): Promise<Versions> {
    const reserving = this.use(async (pool) => {
      const unique = new Map(stamps.map((stamp) => [stamp.key, stamp]));
      const versions = await pool.fetchMany(unique.keys(), { fresh: true });
      const lacking = [...unique.values()].filter(({ key }) => !versions.has(key));
      await settleAll(
        lacking.map(async ({ key, lifetime }) => {
          const version = randomToken();
          const isOurs = await pool.add(key, version, lifetime);
          versions.set(key, isOurs ? version : (await pool.fetchMany([key], { fresh: true })).get(key));
        }),
      );
      return new Map([...versions].filter(([, version]) => typeof version === 'string'));
    });
    return unlessDown(reserving, new Map());
  }

  /** Takes the versions away until `end` is called with the same holder. Several may hold one stamp. */
  async lock(stamps: readonly Stamp[], holder: string): Promise<void> {
    await this.use((pool) =>
      settleAll(
        stamps.map(({ key, lockLifetime }) =>
          changeLocks(pool, key, (locks) => [...locks, [holder, Date.now() + lockLifetime * 1000]]),
        ),
      ),
    );
  }

  /** Ends the versions of stamps, and the locks of `holder`. When that fails, it is made up for as soon as possible. */
  async end(stamps: readonly Stamp[], holder?: string): Promise<void> {
    const endAll = (pool: Cache, some: readonly Stamp[]): Promise<unknown> =>
      settleAll<unknown>([
        pool.deleteMany(some.filter(({ lockLifetime }) => lockLifetime === 0).map(({ key }) => key)),
        ...some
          .filter(({ lockLifetime }) => lockLifetime > 0)
          .map(({ key }) => changeLocks(pool, key, (locks) => locks.filter(([other]) => other !== holder))),
      ]);
    // Tables come first: a reader who finds a table's version unchanged relies on those of its rows.
    const { tables = [], others = [] } = Object.groupBy(stamps, ({ isTable }) => (isTable ? 'tables' : 'others'));
    try {
      await this.use((pool) => endAll(pool, tables).then(() => endAll(pool, others)));
    } catch (error) {
      await this.outages?.record();
      await this.keepRepairing();
      throw error;
    }
  }

  private async use<T>(work: (pool: Cache) => Promise<T>): Promise<T> {
    const pool = await this.openPool();
    try {
      while (this.isDown) {
        await (this.repairing ??= this.repair(pool).finally(() => (this.repairing = undefined)));
      }
      await this.outages?.settle(pool);
      return await work(pool);
    } catch (error) {
      this.failures++;
      throw error;
    }
  }

  private async repair(pool: Cache): Promise<void> {
    const { failures } = this;
    await pool.delete(EVERYTHING.key);
    this.repairedFailures = failures;
  }

  /** Other processes wait for this, so it cannot be left until this one needs the pool again. */
  private async keepRepairing(): Promise<void> {
    try {
      await this.use(() => Promise.resolve());
    } catch {
      clearTimeout(this.retry);
      this.retry = setTimeout(() => void this.keepRepairing(), RETRY_MILLISECONDS).unref();
    }
  }
}

/** A stamp that is left with no lock is removed, and with that its version. */
function changeLocks(pool: Cache, key: string, change: (locks: Locks) => Locks): Promise<unknown> {
  return pool.update<string | Locks>(key, (current, item) => {
    const now = Date.now();
    const locks = change(Array.isArray(current) ? current.filter(([, expiresAt]) => expiresAt > now) : []);
    item.ttl = Math.max(0, ...locks.map(([, expiresAt]) => expiresAt - now)) / 1000;
    return locks.length === 0 ? undefined : locks;
  });
}
