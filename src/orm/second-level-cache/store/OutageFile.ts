import { statSync } from 'node:fs';
import { appendFile, mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Cache } from '../../../cache/index.ts';
import { EVERYTHING } from './Stamp.ts';

/**
 * Tells the other processes of a machine, later ones too, of writes that the main pool has missed. The file grows by a
 * byte for each, and the pool records the size up to which they have been made up for.
 */
export class OutageFile {
  private settled = '';

  constructor(private readonly path: string) {}

  /** Where the file cannot be written, there remain the writer's own attempts. */
  async record(): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true })
      .then(() => appendFile(this.path, '.'))
      .catch(() => undefined);
  }

  /** Ends all entries if nobody has since the last missed write. This comes before each use of the pool. */
  settle(pool: Cache): Promise<void> | undefined {
    const file = statSync(this.path, { throwIfNoEntry: false });
    if (file === undefined) {
      return undefined;
    }
    const key = `outages:${file.dev}:${file.ino}:${file.birthtimeMs}`;
    return this.settled === `${key}:${file.size}` ? undefined : this.catchUp(pool, key, file.size);
  }

  private async catchUp(pool: Cache, key: string, size: number): Promise<void> {
    if ((await pool.fetchMany([key], { fresh: true })).get(key) !== size) {
      await pool.delete(EVERYTHING.key);
      await pool.save(key, size, Infinity);
    }
    this.settled = `${key}:${size}`;
  }
}
