import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';
import { writeFileAtomically } from '../../support/index.ts';
import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';

const OPEN_FILES = 32;
const STALE_LOCK_MS = 5000;

interface StoredFile {
  readonly key: string;
  readonly text: string;
  readonly isLive: boolean;
}

function hasCode(error: unknown, code: string): boolean {
  return (error as NodeJS.ErrnoException).code === code;
}

function ignoreMissing(error: unknown): undefined {
  if (!hasCode(error, 'ENOENT')) {
    throw error;
  }
  return undefined;
}

/** A file is the line `[key, expiry or null]` and then the text. A damaged one counts as missing. */
function parseFile(content: string | undefined): StoredFile | undefined {
  const lineEnd = content?.indexOf('\n') ?? -1;
  if (content === undefined || lineEnd === -1) {
    return undefined;
  }
  try {
    const [key, expiresAt] = JSON.parse(content.slice(0, lineEnd)) as [unknown, number | null];
    return { key: String(key), text: content.slice(lineEnd + 1), isLive: (expiresAt ?? Infinity) > Date.now() };
  } catch {
    return undefined;
  }
}

/** One file a key, named by its hash, for the processes of one machine. */
export class FilesystemAdapter implements CacheAdapterInterface {
  readonly description: string;

  constructor(private readonly directory: string) {
    this.description = `file://${directory}`;
  }

  async read(keys: readonly string[]): Promise<Array<string | undefined>> {
    // A read from the page cache takes a fraction of the time that its four trips through the thread pool do.
    if (keys.length <= OPEN_FILES) {
      return keys.map((key) => this.liveText(this.fileOf(key)));
    }
    const files = await this.load(keys.map((key) => this.fileOf(key)));
    return files.map((stored) => (stored?.isLive ? stored.text : undefined));
  }

  async write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): Promise<void> {
    for (const [key, text] of texts) {
      await this.whileLocked(this.fileOf(key), (file) => this.put(file, key, text, ttl));
    }
  }

  swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): Promise<boolean> {
    return this.whileLocked(this.fileOf(key), (file) => {
      const isExpected = this.liveText(file) === expected;
      if (isExpected) {
        this.put(file, key, text, ttl);
      }
      return isExpected;
    });
  }

  async delete(keys: readonly string[]): Promise<number> {
    let count = 0;
    for (const key of keys) {
      await this.whileLocked(this.fileOf(key), (file) => {
        count += Number(this.liveText(file) !== undefined);
        rmSync(file, { force: true });
      });
    }
    return count;
  }

  async *scan(prefix: string): AsyncIterable<string[]> {
    for await (const files of this.walk()) {
      yield (await this.load(files)).flatMap((stored) => (stored?.key.startsWith(prefix) ? [stored.key] : []));
    }
  }

  async prune(): Promise<void> {
    for await (const files of this.walk()) {
      const stored = await this.load(files);
      for (const dead of files.filter((_, index) => !stored[index]?.isLive)) {
        await this.whileLocked(dead, (file) => this.liveText(file) ?? rmSync(file, { force: true }));
      }
    }
  }

  /** The files of each subfolder. Nothing with another kind of name is ever touched. */
  private async *walk(): AsyncIterable<string[]> {
    const list = async (folder: string, pattern: RegExp): Promise<string[]> =>
      ((await readdir(folder).catch(ignoreMissing)) ?? [])
        .filter((name) => pattern.test(name))
        .map((name) => join(folder, name));
    for (const folder of await list(this.directory, /^[\da-f]{2}$/)) {
      yield await list(folder, /^[\da-f]{64}\.cache$/);
    }
  }

  private async load(files: readonly string[]): Promise<Array<StoredFile | undefined>> {
    const stored: Array<StoredFile | undefined> = [];
    for (let start = 0; start < files.length; start += OPEN_FILES) {
      const reads = files.slice(start, start + OPEN_FILES).map((file) => readFile(file, 'utf8').catch(ignoreMissing));
      stored.push(...(await Promise.all(reads)).map(parseFile));
    }
    return stored;
  }

  private liveText(file: string): string | undefined {
    try {
      const stored = parseFile(readFileSync(file, 'utf8'));
      return stored?.isLive ? stored.text : undefined;
    } catch (error) {
      return ignoreMissing(error);
    }
  }

  private put(file: string, key: string, text: string | undefined, ttl: number): void {
    if (text === undefined) {
      rmSync(file, { force: true });
    } else {
      writeFileAtomically(file, `${JSON.stringify([key, Date.now() + ttl * 1000])}\n${text}`);
    }
  }

  /** `work` is synchronous, so a lock is held for a moment and a process never waits for itself. */
  private async whileLocked<T>(file: string, work: (file: string) => T): Promise<T> {
    const { default: lockfile } = await import('proper-lockfile');
    await yieldToOthers();
    mkdirSync(dirname(file), { recursive: true });
    const deadline = performance.now() + 2 * STALE_LOCK_MS;
    let release: (() => void) | undefined;
    while (release === undefined) {
      try {
        release = lockfile.lockSync(file, { realpath: false, stale: STALE_LOCK_MS });
      } catch (error) {
        if (!hasCode(error, 'ELOCKED') || performance.now() > deadline) {
          throw error;
        }
        await sleep(1 + Math.random() * 10);
      }
    }
    try {
      return work(file);
    } finally {
      release();
    }
  }

  private fileOf(key: string): string {
    const name = hash('sha256', key);
    return join(this.directory, name.slice(0, 2), `${name}.cache`);
  }
}
