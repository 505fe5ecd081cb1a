import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { AbstractSqlConnection, Options } from '@mikro-orm/sql';
import type { Database } from 'better-sqlite3';
import type { Pool } from 'pg';
import { type ConnectionSettings, IN_MEMORY } from '../connection/ConnectionOptions.ts';
import { type Driver, STATEMENT_LIMIT } from '../drivers/Driver.ts';
import { MySqlDriver, type MySqlPool } from '../drivers/MySqlDriver.ts';
import { PostgreSqlDriver } from '../drivers/PostgreSqlDriver.ts';
import { SqliteDriver } from '../drivers/SqliteDriver.ts';
import { importDriver } from './importDriver.ts';

export type Dialect = Awaited<ReturnType<AbstractSqlConnection['createKyselyDialect']>>;

export interface NativeDatabase {
  readonly driver: Driver;
  /** How MikroORM writes SQL for the platform. */
  readonly dialect: Dialect;
  close(): Promise<void>;
}

function nativeOptions(settings: ConnectionSettings): Partial<Options> {
  const {
    platform,
    host = '127.0.0.1',
    port,
    user,
    password,
    dbname,
    unix_socket: socket,
    charset,
    options,
  } = settings;
  if (platform === 'sqlite') {
    return { dbName: settings.path, driverOptions: { ...options } };
  }
  const { min, max = 10 } = settings.pool ?? {};
  const milliseconds = settings.lock_timeout * 1000;
  const own =
    platform === 'postgresql'
      ? { connectionTimeoutMillis: milliseconds, client_encoding: charset, ...(socket && { host: socket }) }
      : {
          connectTimeout: milliseconds,
          charset: charset ?? 'utf8mb4',
          socketPath: socket,
          database: dbname,
          jsonStrings: true,
          // The server limits the prepared statements of all its clients together.
          maxPreparedStatements: STATEMENT_LIMIT / 4,
          ...(min !== undefined && { maxIdle: min }),
        };
  const fallback = platform === 'postgresql' ? 'postgres' : 'information_schema';
  const database = dbname ?? fallback;
  return { host, port, user, password, dbName: database, pool: { min, max }, driverOptions: { ...own, ...options } };
}

/** Has MikroORM open the pool of a connection. */
export async function openDatabase(settings: ConnectionSettings): Promise<NativeDatabase> {
  const { platform, path } = settings;
  const create = await importDriver(platform);
  if (platform === 'sqlite' && path !== IN_MEMORY) {
    mkdirSync(dirname(path!), { recursive: true });
  }
  const connection = create(nativeOptions(settings)).driver.getConnection() as AbstractSqlConnection;
  const createDialect = connection.createKyselyDialect.bind(connection);
  let dialect!: Dialect;
  connection.createKyselyDialect = async (overrides) => (dialect = await createDialect(overrides));
  const client: unknown = await connection.getNativeClient();
  if (platform === 'sqlite') {
    try {
      const driver = await SqliteDriver.open(client as Database, settings);
      return { driver, dialect, close: async () => driver.close() };
    } catch (error) {
      (client as Database).close();
      throw error;
    }
  }
  if (platform === 'postgresql') {
    return { driver: new PostgreSqlDriver(client as Pool, settings), dialect, close: () => (client as Pool).end() };
  }
  const pool = client as MySqlPool & { end(done: () => void): void };
  return {
    driver: new MySqlDriver(pool, settings),
    dialect,
    close: () => new Promise((done) => pool.end(() => done())),
  };
}
