import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SessionStoreInterface } from '../SessionStoreInterface.ts';
import { KeyedQueue } from './KeyedQueue.ts';

/** The lock of a process that was killed lapses after five seconds, which the retries outlast. */
const LOCKING = {
  realpath: false,
  stale: 5000,
  retries: { retries: 400, minTimeout: 2, maxTimeout: 25, randomize: true },
};

/** A session, or a draft that a crash has left. Garbage collection touches nothing else. */
const OWN_FILE = /^[\da-f]{64}\.json(?:\.tmp)?$/;

async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') {
      return undefined;
    }
    throw error;
  }
}

async function isLive(file: string, lifetime: number): Promise<boolean> {
  const stats = await unlessMissing(stat(file));
  return stats !== undefined && Date.now() - stats.mtimeMs < lifetime * 1000;
}

async function liveText(file: string, lifetime: number): Promise<string | undefined> {
  return (await isLive(file, lifetime)) ? unlessMissing(readFile(file, 'utf8')) : undefined;
}

/** Readers take no lock, so they must find the old text or the new. */
async function replace(file: string, text: string): Promise<void> {
  await writeFile(`${file}.tmp`, text, { mode: 0o600 });
  await rename(`${file}.tmp`, file);
}

/** One file a session, for the processes of one machine. Its modification time is the session's last use. */
export class FileSessionStore implements SessionStoreInterface {
  private readonly queue = new KeyedQueue();

  constructor(private readonly directory: string) {}

  async read(key: string, lifetime: number): Promise<string | undefined> {
    const file = this.fileOf(key);
    const text = await liveText(file, lifetime);
    if (text !== undefined) {
      await unlessMissing(utimes(file, new Date(), new Date()));
    }
    return text;
  }

  async create(key: string, text: string): Promise<void> {
    await mkdir(this.directory, { recursive: true, mode: 0o700 });
    await replace(this.fileOf(key), text);
  }

  async modify(key: string, change: (text: string) => string, lifetime: number): Promise<boolean> {
    return (await this.withText(key, lifetime, (file, text) => replace(file, change(text)))) !== undefined;
  }

  destroy(key: string, lifetime: number): Promise<string | undefined> {
    return this.withText(key, lifetime, (file) => rm(file, { force: true }));
  }

  async collectGarbage(lifetime: number): Promise<number> {
    let count = 0;
    for (const name of (await unlessMissing(readdir(this.directory))) ?? []) {
      const file = join(this.directory, name);
      // Nothing revives an expired session, so this needs no lock.
      if (OWN_FILE.test(name) && !(await isLive(file, lifetime)) && (await unlessMissing(stat(file)))) {
        await rm(file, { force: true });
        count += Number(name.endsWith('.json'));
      }
    }
    return count;
  }

  /** Runs `work` under the session's lock if it exists, and gives the text that it had. */
  private withText(
    key: string,
    lifetime: number,
    work: (file: string, text: string) => Promise<void>,
  ): Promise<string | undefined> {
    const file = this.fileOf(key);
    return this.queue.run(key, async () => {
      if (!(await isLive(file, lifetime))) {
        return undefined;
      }
      const { default: lockfile } = await import('proper-lockfile');
      let lost: Error | undefined;
      const release = await lockfile.lock(file, { ...LOCKING, onCompromised: (error) => (lost = error) });
      try {
        const text = await liveText(file, lifetime);
        if (text !== undefined) {
          await work(file, text);
        }
        return text;
      } finally {
        await (lost === undefined ? release() : Promise.reject(lost));
      }
    });
  }

  private fileOf(key: string): string {
    return join(this.directory, `${key}.json`);
  }
}
