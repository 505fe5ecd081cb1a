import type { AbstractSqlConnection, Options } from '@mikro-orm/sql';
import type { Pool } from 'pg';
import type { ConnectionSettings } from '../connection/ConnectionOptions.ts';
import { STATEMENT_LIMIT } from '../drivers/Driver.ts';
import { MySqlDriver, type MySqlPool } from '../drivers/MySqlDriver.ts';
import { PostgreSqlDriver } from '../drivers/PostgreSqlDriver.ts';
import { importDriver } from './importDriver.ts';
import type { Dialect, NativeDatabase } from './NativeDatabase.ts';
import { openSqlite } from './openSqlite.ts';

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
  const { platform } = settings;
  if (platform === 'sqlite') {
    return openSqlite(settings);
  }
  const create = await importDriver(platform);
  const connection = create(nativeOptions(settings)).driver.getConnection() as AbstractSqlConnection;
  const createDialect = connection.createKyselyDialect.bind(connection);
  let created!: Dialect;
  connection.createKyselyDialect = async (overrides) => (created = await createDialect(overrides));
  const client: unknown = await connection.getNativeClient();
  const dialect = async (): Promise<Dialect> => created;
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
