import type { Driver, Result, Row, Session } from '../drivers/Driver.ts';
import { OrmError } from '../OrmError.ts';
import type { Connection } from './Connection.ts';
import { DatabaseError, toDatabaseError } from './DatabaseError.ts';
import { Semaphore } from './Semaphore.ts';

const TRANSACTION = 'partita_test_transaction';
const STATEMENT = 'partita_test_statement';
const READS = /^\s*(select|show|explain|values)\b/i;
const COMMITS_ON_MYSQL =
  /^\s*((create|drop)\s+(?!\s*temporary\b)|(alter|truncate|rename|lock|grant|revoke|optimize|analyze)\b)/i;

/**
 * Runs everything that a connection does, in whichever scope, inside one transaction that is never committed. The
 * application's own transactions become savepoints, so writers take turns.
 */
export class Sandbox implements Driver {
  private readonly turn = new Semaphore();
  private opening: Promise<Session> | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private failure: Error | undefined;

  constructor(private readonly connection: Connection) {
    connection.sandbox = this;
  }

  async run(sql: string, parameters: readonly unknown[]): Promise<Result> {
    if (READS.test(sql)) {
      return this.runAlone(sql, parameters);
    }
    await this.waitForTurn();
    return this.runAlone(sql, parameters).finally(() => this.turn.release());
  }

  async *stream(sql: string, parameters: readonly unknown[]): AsyncGenerator<Row[]> {
    yield (await this.run(sql, parameters)).rows;
  }

  async acquire(): Promise<Session> {
    let isOpen = false;
    const end = async (...statements: string[]): Promise<Result> => {
      const result = await this.send(...statements, `RELEASE SAVEPOINT ${TRANSACTION}`);
      isOpen = false;
      this.turn.release();
      return result;
    };
    const run = async (sql: string, parameters: readonly unknown[]): Promise<Result> => {
      if (sql.startsWith('SET TRANSACTION ISOLATION')) {
        return { rows: [], columns: [], affected: 0 };
      }
      if (!isOpen && sql.startsWith('BEGIN')) {
        await this.waitForTurn();
        isOpen = true;
        return this.send(`SAVEPOINT ${TRANSACTION}`);
      }
      if (!isOpen) {
        return this.run(sql, parameters);
      }
      if (sql === 'COMMIT' || sql === 'ROLLBACK') {
        return sql === 'COMMIT' ? end() : end(`ROLLBACK TO SAVEPOINT ${TRANSACTION}`);
      }
      return this.enqueue((session) => this.execute(session, sql, parameters));
    };
    return {
      run,
      async *stream(sql, parameters) {
        yield (await run(sql, parameters)).rows;
      },
      aborts: () => this.failure !== undefined,
      release: () => {
        if (isOpen) {
          end(`ROLLBACK TO SAVEPOINT ${TRANSACTION}`).catch(() => this.turn.release());
        }
      },
    };
  }

  /** Undoes everything, and gives the connection its driver back. Tells whether the database was used. */
  async rollBack(): Promise<boolean> {
    const { last } = this;
    this.last = last.then(() => (this.failure ??= new Error('The test is over.')));
    await this.last;
    this.connection.sandbox = undefined;
    const session = await this.opening?.catch(() => undefined);
    try {
      await session?.run('ROLLBACK', [], false);
      session?.release();
    } catch {
      // The database has ended the transaction itself, or will when the connection closes.
      session?.release(true);
    }
    return session !== undefined;
  }

  /** On PostgreSQL a statement that fails would spoil the whole transaction. */
  private runAlone(sql: string, parameters: readonly unknown[]): Promise<Result> {
    return this.enqueue(async (session) => {
      if (this.connection.platform.name !== 'postgresql') {
        return this.execute(session, sql, parameters);
      }
      await session.run(`SAVEPOINT ${STATEMENT}`, [], false);
      try {
        return await this.execute(session, sql, parameters);
      } catch (error) {
        await session.run(`ROLLBACK TO SAVEPOINT ${STATEMENT}`, [], false);
        throw error;
      } finally {
        await session.run(`RELEASE SAVEPOINT ${STATEMENT}`, [], false);
      }
    });
  }

  private send(...statements: string[]): Promise<Result> {
    return this.enqueue(async (session) => {
      let result!: Result;
      for (const sql of statements) {
        result = await this.execute(session, sql, []);
      }
      return result;
    });
  }

  private async execute(session: Session, sql: string, parameters: readonly unknown[]): Promise<Result> {
    if (/^\s*(commit|end|rollback)[\s;]*$/i.test(sql) || this.commitsImplicitly(sql)) {
      throw new OrmError(
        'transaction_state',
        `"${sql.trim().slice(0, 60)}" would end the transaction that undoes this test. Run it in the option "prepare", or set "rollback: false".`,
      );
    }
    try {
      return await session.run(sql, parameters, true);
    } catch (cause) {
      const error = toDatabaseError(cause, this.connection.name, sql);
      if (error instanceof DatabaseError && session.aborts(error)) {
        this.failure ??= error;
      }
      throw cause;
    }
  }

  private commitsImplicitly(sql: string): boolean {
    return this.connection.platform.name === 'mysql' && COMMITS_ON_MYSQL.test(sql);
  }

  private enqueue(work: (session: Session) => Promise<Result>): Promise<Result> {
    const result = this.last.then(async () => {
      if (this.failure !== undefined) {
        throw new OrmError('transaction_state', `The transaction around the test has ended. ${this.failure.message}`, {
          cause: this.failure,
        });
      }
      return work(await (this.opening ??= this.begin()));
    });
    this.last = result.catch(() => undefined);
    return result;
  }

  private async begin(): Promise<Session> {
    const session = await (await this.connection.open()).driver.acquire();
    try {
      await session.run(this.connection.platform.name === 'sqlite' ? 'BEGIN IMMEDIATE' : 'BEGIN', [], false);
    } catch (error) {
      session.release(true);
      throw error;
    }
    return session;
  }

  private waitForTurn(): Promise<void> | undefined {
    const seconds = this.connection.settings.lock_timeout;
    return this.turn.acquire(
      seconds,
      () =>
        new DatabaseError(
          'lock_timeout',
          `A test that is rolled back has one writer at a time, and another transaction has been open for ${seconds} s. ` +
            'End it first, or set "rollback: false".',
        ),
    );
  }
}
