import { realpathSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { runInScope, Scope } from '../../scope/index.ts';
import { Connection } from '../connection/Connection.ts';
import { IN_MEMORY } from '../connection/ConnectionOptions.ts';
import { DatabaseError } from '../connection/DatabaseError.ts';
import { LOCK_SUFFIX } from '../schema/Database.ts';
import { SchemaError } from '../schema/SchemaError.ts';

export interface LockOptions {
  /** In seconds. */
  readonly timeout: number;
  readonly onWait?: (() => void) | undefined;
}

interface Lock {
  tryAcquire(): Promise<boolean>;
  release(): Promise<unknown>;
  close?(): Promise<void>;
}

const POLL_MILLISECONDS = 50;
const POSTGRESQL_KEY = crc32('partita_migrations');
const MYSQL_KEY = "CONCAT('partita_migrations_', MD5(DATABASE()))";

/** The database's own write lock would be lost between two migrations, so a second file is locked. */
function fileLock(path: string): Lock {
  const file = new Connection({ driver: 'sqlite', path: realpathSync(path) + LOCK_SUFFIX, lock_timeout: 0.01 });
  const isBusy = (error: unknown): boolean => error instanceof DatabaseError && /locked|busy/i.test(error.message);
  return {
    tryAcquire: () =>
      file.beginTransaction().then(
        () => true,
        (error: unknown) => (isBusy(error) ? false : Promise.reject(error)),
      ),
    release: () => file.rollBack(),
    close: () => file.close(),
  };
}

function lockOf(connection: Connection): Lock {
  const { platform, path } = connection.settings;
  if (platform === 'sqlite') {
    // Nobody else sees a database in memory, and the session is its only one.
    return path === IN_MEMORY ? { tryAcquire: async () => true, release: async () => undefined } : fileLock(path!);
  }
  const [acquire, release] =
    platform === 'mysql'
      ? [`GET_LOCK(${MYSQL_KEY}, 0)`, `RELEASE_LOCK(${MYSQL_KEY})`]
      : [`pg_try_advisory_lock(${POSTGRESQL_KEY})`, `pg_advisory_unlock(${POSTGRESQL_KEY})`];
  return {
    tryAcquire: async () => Boolean(await connection.fetchValue(`SELECT ${acquire}`)),
    release: () => connection.fetchValue(`SELECT ${release}`),
  };
}

/**
 * Runs `work` while no other process migrates the database. Each kind of lock ends with its process, so a crash leaves
 * none behind. It is polled for: a statement that waits would block CREATE INDEX CONCURRENTLY in the holder.
 */
export function withMigrationLock<T>(
  connection: Connection,
  { timeout, onWait }: LockOptions,
  work: () => Promise<T>,
): Promise<T> {
  if (Scope.current === undefined) {
    return Promise.resolve(runInScope(() => withMigrationLock(connection, { timeout, onWait }, work)));
  }
  return connection.withSession(async () => {
    const lock = lockOf(connection);
    const deadline = performance.now() + timeout * 1000;
    try {
      for (let turn = 0; !(await lock.tryAcquire()); turn++) {
        if (performance.now() > deadline) {
          throw new SchemaError(
            'migration_locked',
            `Another process has been migrating the database for ${timeout} s. Try again when it is done, or raise lock_timeout.`,
          );
        }
        if (turn === 0) {
          onWait?.();
        }
        await setTimeout(POLL_MILLISECONDS);
      }
      // Releasing fails only on a broken session, whose locks are gone. The error of `work` is the one to report.
      return await work().finally(() => lock.release().catch(() => undefined));
    } finally {
      await lock.close?.();
    }
  });
}
