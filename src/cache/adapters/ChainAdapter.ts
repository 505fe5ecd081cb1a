import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';

/**
 * A near store that keeps short-lived copies from a far one. The far one decides. Other processes cannot reach the
 * copies, so `copyTtl` is how long their changes may go unseen.
 */
export class ChainAdapter implements CacheAdapterInterface {
  readonly description: string;
  /** Counts the starts and ends of changes. A read that overlaps one is not copied, as it may be outdated. */
  private changes = 0;

  constructor(
    private readonly near: CacheAdapterInterface,
    private readonly far: CacheAdapterInterface,
    private readonly copyTtl: number,
  ) {
    this.description = `chain(${near.description} ${far.description})`;
  }

  async read(keys: readonly string[], isFresh: boolean): Promise<Array<string | undefined>> {
    const copies = isFresh ? [] : await this.readCopies(keys);
    const missing = keys.filter((_, index) => copies[index] === undefined);
    if (missing.length === 0) {
      return copies;
    }
    const { changes } = this;
    const texts = await this.far.read(missing, isFresh);
    if (changes === this.changes) {
      await Promise.all(missing.map((key, index) => this.copy(key, texts[index], isFresh)));
    }
    let next = 0;
    return keys.map((_, index) => copies[index] ?? texts[next++]);
  }

  write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): Promise<void> {
    return this.change(
      texts.map(([key]) => key),
      async () => this.far.write(texts, ttl),
    );
  }

  swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): Promise<boolean> {
    return this.change([key], async () => this.far.swap(key, expected, text, ttl));
  }

  delete(keys: readonly string[]): Promise<number> {
    return this.change(keys, async () => this.far.delete(keys));
  }

  async *scan(prefix: string): AsyncIterable<string[]> {
    yield* this.far.scan(prefix);
    yield* this.near.scan(prefix);
  }

  async prune(): Promise<void> {
    await Promise.all([this.near.prune?.(), this.far.prune?.()]);
  }

  async close(): Promise<void> {
    await Promise.all([this.near.close?.(), this.far.close?.()]);
  }

  private async change<T>(keys: readonly string[], work: () => Promise<T>): Promise<T> {
    this.changes++;
    try {
      return await work();
    } finally {
      this.changes++;
      await this.near.delete(keys);
    }
  }

  private async readCopies(keys: readonly string[]): Promise<Array<string | undefined>> {
    try {
      return await this.near.read(keys, false);
    } catch {
      return [];
    }
  }

  private async copy(key: string, text: string | undefined, mayHaveCopy: boolean): Promise<void> {
    try {
      if (text !== undefined) {
        await this.near.write([[key, text]], this.copyTtl);
      } else if (mayHaveCopy) {
        await this.near.delete([key]);
      }
    } catch {
      // The far store has answered. A near one that is down is reported by the next change.
    }
  }
}
