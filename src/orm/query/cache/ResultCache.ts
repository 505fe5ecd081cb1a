import { createHash } from 'node:crypto';
import type { Cache } from '../../../cache/index.ts';
import type { MaybePromise } from '../../../support/index.ts';

/** Part of every key. A release that changes what is stored changes the number. */
const FORMAT = 'dql1';
const HASH_LENGTH = 43;

export interface ResultCacheSettings {
  /** In seconds. */
  readonly lifetime: number | undefined;
  readonly id: string | undefined;
}

async function createMemoryPool(): Promise<Cache> {
  return new (await import('../../../cache/index.ts')).Cache('memory://');
}

/** The rows of the queries that called `enableResultCache()`. One id holds a result for each set of parameters. */
export class ResultCache {
  private readonly namespace: string;
  private opening: Promise<Cache> | undefined;

  /** @internal */
  constructor(
    managerName: string,
    private readonly openPool: () => MaybePromise<Cache> = createMemoryPool,
  ) {
    this.namespace = `${FORMAT}.${managerName}`;
  }

  /** Removes the results with this id. */
  async delete(id: string): Promise<void> {
    await (await this.pool()).strict.invalidateTags(this.tagOf(id));
  }

  /** Removes the results whose id starts so, and tells how many there were. */
  deleteByPrefix(prefix: string): Promise<number> {
    return this.deleteWhere((id) => id.startsWith(prefix));
  }

  /** Removes the results whose id ends so, and tells how many there were. */
  deleteBySuffix(suffix: string): Promise<number> {
    return this.deleteWhere((id) => id.endsWith(suffix));
  }

  /** Removes the results in whose id the pattern is found, and tells how many there were. */
  deleteByRegExp(pattern: RegExp): Promise<number> {
    return this.deleteWhere((id) => id.search(pattern) !== -1);
  }

  /** Removes all results, with an id or without. */
  async clear(): Promise<void> {
    await (await this.pool()).strict.clear();
  }

  /** @internal */
  async get<T>(
    { lifetime, id }: ResultCacheSettings,
    sql: string,
    parameters: readonly unknown[],
    load: () => MaybePromise<T>,
  ): Promise<T> {
    const values = parameters.map((value) => (typeof value === 'bigint' ? [String(value)] : value));
    const hash = createHash('sha256')
      .update(JSON.stringify([sql, values]))
      .digest('base64url');
    const options = { ttl: lifetime, tags: id === undefined ? [] : [this.tagOf(id)] };
    return (await this.pool()).get((id ?? '') + hash, load, options);
  }

  private tagOf(id: string): string {
    return `${this.namespace}.${id}`;
  }

  private async deleteWhere(matches: (id: string) => boolean): Promise<number> {
    const pool = (await this.pool()).strict;
    const keys = (await pool.keys()).filter((key) => key.length > HASH_LENGTH && matches(key.slice(0, -HASH_LENGTH)));
    await pool.deleteMany(keys);
    return keys.length;
  }

  private async pool(): Promise<Cache> {
    this.opening ??= Promise.resolve(this.openPool()).then((pool) => pool.withNamespace(this.namespace));
    return this.opening.catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
  }
}
