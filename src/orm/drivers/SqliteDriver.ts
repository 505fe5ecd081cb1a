import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Database, Options, Statement } from 'better-sqlite3';
import type { MaybePromise } from '../../support/index.ts';
import type { ConnectionSettings } from '../connection/ConnectionOptions.ts';
import { DatabaseError } from '../connection/DatabaseError.ts';
import { Semaphore } from '../connection/Semaphore.ts';
import type { Driver, Result, Row, Session } from './Driver.ts';
import { SqliteHandle } from './SqliteHandle.ts';

const QUERY = /^\s*(select|with|values)\b/i;
const RETRY_MILLISECONDS = 5;

function isBusy(error: unknown): boolean {
  return String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY');
}

/**
 * Writers take turns on one handle. Queries outside a transaction use a second one, which in WAL mode never waits
 * and never sees what is not committed. A database in memory has only the first.
 */
export class SqliteDriver implements Driver {
  private readonly turn = new Semaphore();
  private readonly writer: SqliteHandle;
  private reader: SqliteHandle | undefined;

  private constructor(
    database: Database,
    private readonly settings: ConnectionSettings,
  ) {
    this.writer = new SqliteHandle(database);
  }

  static async open(database: Database, settings: ConnectionSettings): Promise<SqliteDriver> {
    const driver = new SqliteDriver(database, settings);
    // SQLite's own waiting would block the process, so waiting for other processes is done here.
    database.pragma('busy_timeout = 0');
    database.pragma('foreign_keys = ON');
    // Allows writes while a stream is open.
    database.unsafeMode(true);
    if (!database.memory) {
      if (!database.readonly) {
        await driver.retry(() => database.pragma('journal_mode = WAL'));
      }
      driver.reader = driver.openReader();
    }
    return driver;
  }

  run(sql: string, parameters: readonly unknown[], named: boolean): MaybePromise<Result> {
    const statement = this.prepareQuery(sql);
    if (statement !== undefined) {
      return this.reader!.run(statement, parameters, named);
    }
    return this.inTurn(() => this.write(sql, parameters, named));
  }

  async *stream(sql: string, parameters: readonly unknown[]): AsyncGenerator<Row[]> {
    // An open statement pins its handle to one state of the database, so it cannot share the reader.
    const handle = this.reader === undefined ? this.writer : this.openReader();
    const chunks = handle.chunks(sql, parameters);
    const read = (): MaybePromise<IteratorResult<Row[]>> =>
      handle === this.writer ? this.inTurn(() => chunks.next()) : chunks.next();
    try {
      for (let next = await read(); !next.done; next = await read()) {
        yield next.value;
        await setImmediate();
      }
    } finally {
      chunks.return(undefined);
      if (handle !== this.writer) {
        handle.database.close();
      }
    }
  }

  async acquire(): Promise<Session> {
    await this.waitForTurn();
    const { writer } = this;
    return {
      run: (sql, parameters, named) => this.write(sql, parameters, named),
      async *stream(sql, parameters) {
        yield* writer.chunks(sql, parameters);
      },
      aborts: () => !writer.database.inTransaction,
      release: () => this.endTurn(),
    };
  }

  close(): void {
    this.reader?.database.close();
    this.writer.database.close();
  }

  private openReader(): SqliteHandle {
    const { database } = this.writer;
    const Handle = database.constructor as new (path: string, options: Options) => Database;
    return new SqliteHandle(new Handle(database.name, { ...this.settings.options }));
  }

  private prepareQuery(sql: string): Statement | undefined {
    if (this.reader === undefined || !QUERY.test(sql)) {
      return undefined;
    }
    try {
      const statement = this.reader.prepare(sql);
      return statement.readonly ? statement : undefined;
    } catch {
      // It may name a temporary table, which only the writer has. Otherwise the writer reports the fault.
      return undefined;
    }
  }

  private write(sql: string, parameters: readonly unknown[], named: boolean): MaybePromise<Result> {
    return this.retry(() => this.writer.run(this.writer.prepare(sql), parameters, named));
  }

  private retry<T>(attempt: () => T, deadline?: number): MaybePromise<T> {
    try {
      return attempt();
    } catch (error) {
      const end = deadline ?? performance.now() + this.settings.lock_timeout * 1000;
      if (!isBusy(error) || performance.now() > end) {
        throw error;
      }
      return setTimeout(RETRY_MILLISECONDS).then(() => this.retry(attempt, end));
    }
  }

  private async inTurn<T>(work: () => MaybePromise<T>): Promise<T> {
    await this.waitForTurn();
    try {
      return await work();
    } finally {
      this.endTurn();
    }
  }

  private waitForTurn(): Promise<void> | undefined {
    const seconds = this.settings.lock_timeout;
    return this.turn.acquire(
      seconds,
      () =>
        new DatabaseError(
          'lock_timeout',
          `SQLite allows one writer, and another transaction has held the database for ${seconds} s. Keep ` +
            'transactions short, and inside one do not await work that writes from another scope.',
        ),
    );
  }

  private endTurn(): void {
    const { database } = this.writer;
    try {
      if (database.open && database.inTransaction) {
        database.exec('ROLLBACK');
      }
    } finally {
      this.turn.release();
    }
  }
}
