import { statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';

/** Keeps what is derived from files. In debug, it is derived again when the file changes. */
export class FileDigests<T extends object | string> {
  readonly #entries = new LRUCache<string, { stamp: string; value: T }>({ max: 10_000 });

  constructor(
    private readonly debug: boolean,
    private readonly derive: (file: string) => T,
  ) {}

  /** Undefined when there is no such file. */
  get(file: string): T | undefined {
    const known = this.#entries.get(file);
    if (known !== undefined && !this.debug) {
      return known.value;
    }
    const stamp = this.#stampOf(file);
    if (stamp === undefined) {
      return undefined;
    }
    const value = known?.stamp === stamp ? known.value : this.derive(file);
    this.#entries.set(file, { stamp, value });
    return value;
  }

  #stampOf(file: string): string | undefined {
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}` : undefined;
    } catch {
      return undefined;
    }
  }
}
