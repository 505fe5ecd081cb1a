import type { LoggerInterface } from '../../logger/index.ts';
import { type MaybePromise, messageOf } from '../../support/index.ts';
import type { CacheAdapterInterface } from '../adapters/CacheAdapterInterface.ts';
import { CacheError, isUnavailable } from '../CacheError.ts';
import type { CacheStats } from '../CacheStats.ts';

const MAX_MISSED_KEYS = 10_000;
const MAX_MISSED_PREFIXES = 16;
const LOG_INTERVAL_MS = 60_000;

interface Pool {
  readonly namespace: string;
  /** What all the pool's keys start with. */
  readonly path: string;
  readonly stats: CacheStats;
  readonly logger: LoggerInterface | undefined;
}

/**
 * Turns an adapter's failures into `cache_unavailable` and logs them. It remembers the deletions that failed and makes
 * them before anything else, so a store that comes back with its data does not serve what this process has deleted.
 */
export class GuardedAdapter {
  private missedKeys = new Set<string>();
  private missedPrefixes = new Set<string>();
  private catchingUp: Promise<void> | undefined;
  private loggedAt: number | undefined;

  constructor(
    private readonly adapter: CacheAdapterInterface,
    private readonly pool: Pool,
  ) {}

  get description(): string {
    return this.adapter.description;
  }

  async read(ids: readonly string[], isFresh: boolean): Promise<Array<string | undefined>> {
    return ids.length === 0 ? [] : this.guard(() => this.adapter.read(ids, isFresh), isFresh);
  }

  async write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): Promise<void> {
    if (texts.length > 0) {
      await this.guard(() => this.adapter.write(texts, ttl));
    }
  }

  swap(id: string, expected: string | undefined, text: string | undefined, ttl: number): Promise<boolean> {
    return this.guard(() => this.adapter.swap(id, expected, text, ttl));
  }

  async delete(ids: readonly string[]): Promise<number> {
    try {
      return ids.length === 0 ? 0 : await this.guard(() => this.adapter.delete(ids));
    } catch (error) {
      this.deleteLater(ids);
      throw error;
    }
  }

  async deleteWhere(prefix: string, matches: (id: string) => boolean): Promise<number> {
    try {
      return await this.guard(() => this.sweep(prefix, matches));
    } catch (error) {
      if (isUnavailable(error)) {
        this.deleteLater([], [prefix]);
      }
      throw error;
    }
  }

  /** Past the limits, it is the whole pool that will be cleared. */
  deleteLater(ids: Iterable<string>, prefixes: Iterable<string> = []): void {
    Iterator.from(ids).forEach((id) => this.missedKeys.add(id));
    Iterator.from(prefixes).forEach((prefix) => this.missedPrefixes.add(prefix));
    if (this.missedKeys.size > MAX_MISSED_KEYS || this.missedPrefixes.size > MAX_MISSED_PREFIXES) {
      this.missedKeys = new Set();
      this.missedPrefixes = new Set([this.pool.path]);
    }
  }

  scan(prefix: string, visit: (ids: string[]) => Promise<void>): Promise<void> {
    return this.guard(async () => {
      for await (const ids of this.adapter.scan(prefix)) {
        await visit(ids);
      }
    });
  }

  prune(): Promise<void> {
    return this.guard(() => this.adapter.prune?.());
  }

  async close(): Promise<void> {
    if (this.isBehind) {
      // The last chance for missed deletions. A failure is logged.
      await this.guard(() => undefined).catch(() => undefined);
    }
    await this.adapter.close?.();
  }

  private get isBehind(): boolean {
    return this.catchingUp !== undefined || this.missedKeys.size > 0 || this.missedPrefixes.size > 0;
  }

  /** A read that a local copy may have answered does not prove that the store is back. */
  private async guard<T>(work: () => MaybePromise<T>, provesRecovery = true): Promise<T> {
    try {
      while (this.isBehind) {
        await (this.catchingUp ??= this.catchUp().finally(() => (this.catchingUp = undefined)));
      }
      const result = await work();
      if (provesRecovery && this.loggedAt !== undefined) {
        this.loggedAt = undefined;
        this.pool.logger?.info('The cache store works again.', { pool: this.pool.namespace, store: this.description });
      }
      return result;
    } catch (error) {
      throw error instanceof CacheError ? error : this.report(error);
    }
  }

  private async catchUp(): Promise<void> {
    const { missedKeys, missedPrefixes } = this;
    // Finds out cheaply whether the store is back, since this runs before every call while it is not.
    await this.adapter.read([this.pool.path], true);
    this.missedKeys = new Set();
    this.missedPrefixes = new Set();
    try {
      if (missedKeys.size > 0) {
        await this.adapter.delete([...missedKeys]);
      }
      for (const prefix of missedPrefixes) {
        await this.sweep(prefix, () => true);
      }
    } catch (error) {
      this.deleteLater(missedKeys, error instanceof CacheError ? [] : missedPrefixes);
      throw error;
    }
  }

  private async sweep(prefix: string, matches: (id: string) => boolean): Promise<number> {
    let count = 0;
    for await (const batch of this.adapter.scan(prefix)) {
      const ids = batch.filter(matches);
      count += ids.length === 0 ? 0 : await this.adapter.delete(ids);
    }
    return count;
  }

  private report(cause: unknown): CacheError {
    const { namespace, stats, logger } = this.pool;
    const reason = messageOf(cause) || String((cause as { code?: unknown }).code);
    stats.errors++;
    if (this.loggedAt === undefined || performance.now() - this.loggedAt > LOG_INTERVAL_MS) {
      this.loggedAt = performance.now();
      logger?.warn('The cache store failed; working without it.', { pool: namespace, store: this.description, reason });
    }
    // No `cause`: a client's error may carry the command, with a password or a cached value in it.
    return new CacheError('cache_unavailable', `The cache "${namespace}" at ${this.description} failed: ${reason}`);
  }
}
