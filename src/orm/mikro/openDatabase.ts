import type { AbstractSqlConnection, Options } from '@mikro-orm/sql';
import type { ClientBase, Pool } from 'pg';
import type { ConnectionSettings } from '../connection/ConnectionOptions.ts';
import { STATEMENT_LIMIT } from '../drivers/Driver.ts';
import { MySqlDriver, type MySqlPool } from '../drivers/MySqlDriver.ts';
import { PostgreSqlDriver } from '../drivers/PostgreSqlDriver.ts';
import { importDriver } from './importDriver.ts';
import type { Dialect, NativeDatabase } from './NativeDatabase.ts';
import { openSqlite } from './openSqlite.ts';

/** Whatever a server is set to, its sessions keep time in UTC, write dates in ISO form, and cut no value to fit. */
const POSTGRESQL_SESSION = "SET TIME ZONE 'UTC'; SET DateStyle = ISO";
const MYSQL_SESSION =
  "SET time_zone = '+00:00', sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES')";

interface MySqlClient {
  query(sql: string, done: (error: Error | null) => void): void;
}

function prepareSessions(pool: Pool): void {
  const options = pool.options as { onConnect?: (client: ClientBase) => unknown };
  const { onConnect } = options;
  options.onConnect = (client) => client.query(POSTGRESQL_SESSION).then(() => onConnect?.(client));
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
    prepareSessions(client as Pool);
    return { driver: new PostgreSqlDriver(client as Pool, settings), dialect, close: () => (client as Pool).end() };
  }
  const pool = client as MySqlPool & {
    end(done: () => void): void;
    on(event: 'connection', listener: (client: MySqlClient) => void): void;
  };
  // A connection runs its statements in order, so this one comes first. If it fails, so does the next.
  pool.on('connection', (session) => session.query(MYSQL_SESSION, () => undefined));
  return {
    driver: new MySqlDriver(pool, settings),
    dialect,
    close: () => new Promise((done) => pool.end(() => done())),
  };
}
