import { LRUCache } from 'lru-cache';
import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';

/** One process's store. When full, it drops what was used longest ago. */
export class MemoryAdapter implements CacheAdapterInterface {
  readonly description = 'memory://';
  private readonly texts: LRUCache<string, { text: string; expiresAt: number }>;

  constructor(maxItems: number, maxBytes: number) {
    this.texts = new LRUCache({ max: maxItems, maxSize: maxBytes });
  }

  read(keys: readonly string[]): Array<string | undefined> {
    return keys.map((key) => this.readOne(key));
  }

  write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): void {
    for (const [key, text] of texts) {
      const size = Buffer.byteLength(key) + Buffer.byteLength(text);
      if (size > this.texts.maxSize) {
        throw new Error(`An entry of ${size} bytes is larger than max_bytes, which is ${this.texts.maxSize}.`);
      }
      this.texts.set(key, { text, expiresAt: Date.now() + ttl * 1000 }, { size });
    }
  }

  swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): boolean {
    if (this.readOne(key) !== expected) {
      return false;
    }
    if (text === undefined) {
      this.texts.delete(key);
    } else {
      this.write([[key, text]], ttl);
    }
    return true;
  }

  delete(keys: readonly string[]): number {
    return keys.filter((key) => this.readOne(key) !== undefined && this.texts.delete(key)).length;
  }

  scan(prefix: string): string[][] {
    return [[...this.texts.rkeys()].filter((key) => key.startsWith(prefix))];
  }

  prune(): void {
    this.read([...this.texts.rkeys()]);
  }

  private readOne(key: string): string | undefined {
    const stored = this.texts.get(key);
    if (stored !== undefined && stored.expiresAt <= Date.now()) {
      this.texts.delete(key);
      return undefined;
    }
    return stored?.text;
  }
}
