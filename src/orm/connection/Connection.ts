import type { MaybePromise } from '../../support/index.ts';
import { setOwn } from '../../support/index.ts';
import type { Driver, Executor, Result, Row } from '../drivers/Driver.ts';
import type { NativeDatabase } from '../mikro/NativeDatabase.ts';
import { OrmError } from '../OrmError.ts';
import type { Type } from '../types/Type.ts';
import { TypeRegistry } from '../types/TypeRegistry.ts';
import { bindParameters, type SqlParameters } from './bindParameters.ts';
import { type ConnectionOptions, type ConnectionSettings, resolveConnectionOptions } from './ConnectionOptions.ts';
import { DatabaseError, toDatabaseError } from './DatabaseError.ts';
import { Platform } from './Platform.ts';
import { takeNamedLock } from './namedLocks.ts';
import type { TransactionOptions } from './Transaction.ts';
import { TransactionManager } from './TransactionManager.ts';

export interface SqlLogEntry {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly milliseconds: number;
  readonly error?: Error;
}

/** Called after each statement, in the scope that ran it. */
export type SqlLogger = (entry: SqlLogEntry) => void;

export interface ConnectionServices {
  readonly name?: string;
  readonly logger?: SqlLogger | undefined;
  /** Custom column types by name. */
  readonly types?: Readonly<Record<string, Type>>;
}

const NO_PARAMETERS: readonly unknown[] = [];
const READS = /^\s*select\b/i;
const BEGIN =
  /^\s*(begin(\s+(deferred|immediate|exclusive|transaction|work|isolation)\b[^;]*)?|start\s+transaction\b[^;]*)[\s;]*$/i;

/** A database. It connects on first use, and runs each statement in the transaction of the calling code. */
export class Connection {
  readonly name: string;
  readonly platform: Platform;
  /** @internal */
  readonly settings: ConnectionSettings;
  /** @internal */
  readonly types: TypeRegistry;
  /** @internal */
  readonly transactions: TransactionManager;
  /** @internal Stands in for the driver while a test runs. */
  sandbox: Driver | undefined;
  private loggers: readonly SqlLogger[];
  private opening: Promise<NativeDatabase> | undefined;
  private driver: Driver | undefined;

  constructor(options: ConnectionOptions, { name = 'default', logger, types = {} }: ConnectionServices = {}) {
    this.name = name;
    this.settings = resolveConnectionOptions(options, name);
    this.platform = new Platform(this.settings.platform);
    this.types = new TypeRegistry(this.platform, types);
    this.loggers = logger === undefined ? [] : [logger];
    this.transactions = new TransactionManager({
      platform: this.platform,
      lockTimeout: this.settings.lock_timeout,
      acquire: async () =>
        (this.sandbox ?? (await this.open()).driver).acquire().catch((error: unknown) => this.fail(error)),
      send: (session, sql) => this.send(session, sql, NO_PARAMETERS, false),
    });
  }

  /** Whether the calling code runs inside a transaction. */
  get isTransactionActive(): boolean {
    return this.transactions.current !== undefined;
  }

  /** The rows of a query, as objects by column name. */
  async fetchAll<R = Record<string, unknown>>(sql: string, parameters: SqlParameters = []): Promise<R[]> {
    const { rows, columns } = await this.runPlain(sql, parameters);
    return rows.map((row) => {
      const record = {};
      columns.forEach((column, index) => setOwn(record, column, row[index]));
      return record as R;
    });
  }

  /** The first row of a query, or null. */
  async fetchOne<R = Record<string, unknown>>(sql: string, parameters: SqlParameters = []): Promise<R | null> {
    return (await this.fetchAll<R>(sql, parameters))[0] ?? null;
  }

  /** The first column of the first row of a query, or null. */
  async fetchValue<V = unknown>(sql: string, parameters: SqlParameters = []): Promise<V | null> {
    return ((await this.runPlain(sql, parameters)).rows[0]?.[0] ?? null) as V | null;
  }

  /** The first column of each row of a query. */
  async fetchColumn<V = unknown>(sql: string, parameters: SqlParameters = []): Promise<V[]> {
    return (await this.runPlain(sql, parameters)).rows.map((row) => row[0] as V);
  }

  /** Runs one statement, and tells how many rows it matched. */
  async executeStatement(sql: string, parameters: SqlParameters = []): Promise<number> {
    return (await this.runPlain(sql, parameters)).affected;
  }

  /** Runs one statement of any kind. Its rows are arrays, in the order of `columns`. */
  async execute(sql: string, parameters: SqlParameters = []): Promise<Pick<Result, 'columns' | 'rows' | 'affected'>> {
    const { columns, rows, affected } = await this.runPlain(sql, parameters);
    return { columns, rows, affected };
  }

  /** Commits what `work` writes, or rolls it back when it throws. Inside a transaction it makes a savepoint. */
  transactional<T>(work: (connection: this) => MaybePromise<T>, options?: TransactionOptions): Promise<T> {
    return this.transactions.transactional(() => work(this), options);
  }

  /** Starts a transaction or a savepoint. One that is still open when the scope closes is rolled back. */
  beginTransaction(options?: TransactionOptions): Promise<void> {
    return this.transactions.begin(options);
  }

  async commit(): Promise<void> {
    await this.transactions.finish(true);
  }

  async rollBack(): Promise<void> {
    await this.transactions.finish(false);
  }

  /** Calls back when the outermost transaction has committed, never after a rollback, and at once outside any. */
  async afterCommit(callback: () => unknown): Promise<void> {
    const transaction = this.transactions.current;
    if (transaction === undefined) {
      await callback();
    } else {
      transaction.onCompletion((committed) => (committed ? callback() : undefined));
    }
  }

  /** Takes a lock of any name until the transaction ends. Another transaction that asks for it waits. */
  lock(name: string): Promise<void> {
    return takeNamedLock(this, name);
  }

  /** Runs all statements of `work` on one connection of the pool, for session settings and advisory locks. */
  withSession<T>(work: (connection: this) => MaybePromise<T>): Promise<T> {
    return this.transactions.withSession(() => work(this));
  }

  /** Adds a logger, and returns the function that removes it. */
  addLogger(logger: SqlLogger): () => void {
    this.loggers = [...this.loggers, logger];
    return () => {
      this.loggers = this.loggers.filter((other) => other !== logger);
    };
  }

  /** Closes the pool. The next statement opens it again. */
  async close(): Promise<void> {
    const { opening } = this;
    this.opening = this.driver = undefined;
    await (await opening?.catch(() => undefined))?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal Rows as arrays, for SQL with the driver's placeholders and database values. */
  query(sql: string, parameters: readonly unknown[] = NO_PARAMETERS): MaybePromise<Row[]> {
    const result = this.dispatch(sql, parameters, false);
    return result instanceof Promise ? result.then(({ rows }) => rows) : result.rows;
  }

  /** @internal Like `query`, with the names of the columns and the count of matched rows. */
  async run(sql: string, parameters: readonly unknown[] = NO_PARAMETERS): Promise<Result> {
    if (!READS.test(sql)) {
      this.transactions.assertMayWrite();
    }
    return this.dispatch(sql, parameters, true);
  }

  /** @internal Like `query`, some rows at a time. */
  async *stream(sql: string, parameters: readonly unknown[] = NO_PARAMETERS): AsyncGenerator<Row[]> {
    const transaction = this.transactions.current?.root;
    const executor = this.transactions.session ?? this.sandbox ?? (await this.open()).driver;
    this.log(sql, parameters, performance.now());
    try {
      for await (const rows of executor.stream(sql, parameters)) {
        yield rows;
        if (transaction?.active === false) {
          throw new OrmError(
            'transaction_state',
            'A result that is iterated cannot outlive the transaction that it began in.',
          );
        }
      }
    } catch (error) {
      this.fail(error, sql);
    }
  }

  /** @internal */
  open(): Promise<NativeDatabase> {
    const opening = (this.opening ??= import('../mikro/openDatabase.ts')
      .then(({ openDatabase }) => openDatabase(this.settings))
      .then(
        (database) => {
          this.driver = this.opening === opening ? database.driver : this.driver;
          return database;
        },
        (error: unknown) => {
          this.opening = undefined;
          return this.fail(error);
        },
      )) as Promise<NativeDatabase>;
    return opening;
  }

  private runPlain(source: string, given: SqlParameters): Promise<Result> {
    if (BEGIN.test(source)) {
      throw new OrmError(
        'transaction_state',
        'A transaction that SQL begins would be shared with other requests. Use transactional() or beginTransaction().',
      );
    }
    const { sql, parameters } = bindParameters(source, given, this.platform, (value) => this.types.infer(value));
    return this.run(sql, parameters);
  }

  private dispatch(sql: string, parameters: readonly unknown[], named: boolean): MaybePromise<Result> {
    const { session } = this.transactions;
    const pause = session === undefined || named ? undefined : this.transactions.current?.pause;
    if (pause !== undefined) {
      return pause.then(() => this.dispatch(sql, parameters, named));
    }
    const executor = session ?? this.sandbox ?? this.driver;
    return executor === undefined
      ? this.open().then(({ driver }) => this.send(driver, sql, parameters, named))
      : this.send(executor, sql, parameters, named);
  }

  private send(executor: Executor, sql: string, parameters: readonly unknown[], named: boolean): MaybePromise<Result> {
    const start = this.loggers.length === 0 ? 0 : performance.now();
    const succeed = (result: Result): Result => {
      this.log(sql, parameters, start);
      return result;
    };
    const fail = (cause: unknown): never => {
      const error = toDatabaseError(cause, this.name, sql);
      const transaction = this.transactions.current;
      if (transaction?.session === executor && error instanceof DatabaseError && transaction.session.aborts(error)) {
        transaction.root.failure ??= error;
      }
      this.log(sql, parameters, start, error);
      throw error;
    };
    let result: MaybePromise<Result>;
    try {
      result = executor.run(sql, parameters, named);
    } catch (error) {
      return fail(error);
    }
    return result instanceof Promise ? result.then(succeed, fail) : succeed(result);
  }

  private log(sql: string, parameters: readonly unknown[], start: number, error?: Error): void {
    for (const logger of this.loggers) {
      logger({ sql, parameters, milliseconds: start && performance.now() - start, ...(error && { error }) });
    }
  }

  private fail(cause: unknown, sql?: string): never {
    throw toDatabaseError(cause, this.name, sql);
  }
}
