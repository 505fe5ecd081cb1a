import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { AbstractSqlConnection } from '@mikro-orm/sql';
import type Sqlite from 'better-sqlite3';
import { type ConnectionSettings, IN_MEMORY } from '../connection/ConnectionOptions.ts';
import { SqliteDriver } from '../drivers/SqliteDriver.ts';
import { importDriver } from './importDriver.ts';
import type { Dialect, NativeDatabase } from './NativeDatabase.ts';

/** A dialect comes with a database, though only its way of writing SQL is used. */
async function createDialect(): Promise<Dialect> {
  const orm = (await importDriver('sqlite'))({ dbName: IN_MEMORY });
  const connection = orm.driver.getConnection() as AbstractSqlConnection;
  const dialect = await connection.createKyselyDialect({});
  (Reflect.get(connection, 'database') as Sqlite.Database).close();
  return dialect;
}

/** Opens the file with the library of MikroORM's driver. MikroORM itself is loaded when something needs it. */
export async function openSqlite(settings: ConnectionSettings): Promise<NativeDatabase> {
  const Database = createRequire(import.meta.resolve('@mikro-orm/sqlite'))('better-sqlite3') as typeof Sqlite;
  const path = settings.path!;
  if (path !== IN_MEMORY) {
    mkdirSync(dirname(path), { recursive: true });
  }
  const database = new Database(path, { ...settings.options });
  try {
    const driver = await SqliteDriver.open(database, settings);
    return { driver, dialect: createDialect, close: async () => driver.close() };
  } catch (error) {
    database.close();
    throw error;
  }
}
