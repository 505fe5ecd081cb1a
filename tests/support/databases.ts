import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Connection } from 'partita/orm';
import { serverUrl } from './servers.ts';
import { SHOP_CASES } from './shop/index.ts';

const servers = { postgresql: await serverUrl('postgresql'), mariadb: await serverUrl('mariadb') };

/** SQLite, and the servers that are running. */
export const PLATFORMS = ['sqlite', ...Object.keys(servers).filter((name) => servers[name])];

/** An empty database of its own. Close its connections before `drop()`. */
export async function createDatabase(platform): Promise<{ url: string; path?: string; drop(): Promise<void> }> {
  if (platform === 'sqlite') {
    const directory = mkdtempSync(join(tmpdir(), 'partita-orm-'));
    const path = join(directory, 'test.db');
    return { url: `sqlite:///${path}`, path, drop: async () => rmSync(directory, { recursive: true, force: true }) };
  }
  const name = `partita_${randomBytes(6).toString('hex')}`;
  const server = new Connection({ url: servers[platform] });
  await server.executeStatement(`CREATE DATABASE ${name}${platform === 'mariadb' ? ' CHARACTER SET utf8mb4' : ''}`);
  const url = new URL(servers[platform]);
  url.pathname = `/${name}`;
  return {
    url: url.href,
    async drop() {
      await server.executeStatement(`DROP DATABASE ${name}${platform === 'postgresql' ? ' WITH (FORCE)' : ''}`);
      await server.close();
    },
  };
}

/** The shop's database as Doctrine made it. */
export function openShopFile(path = ':memory:') {
  const database = new Sqlite(path);
  database.pragma('foreign_keys = OFF');
  database.exec(readFileSync(join(SHOP_CASES, 'schema.sqlite.sql'), 'utf8'));
  database.exec(readFileSync(join(SHOP_CASES, 'data.sql'), 'utf8'));
  return database;
}

/** Copies the shop's rows, value for value, into its empty tables on a server. */
export async function copyShopRows(connection: Connection) {
  const source = openShopFile();
  const { platform } = connection;
  const tables = source.prepare("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
  await connection.transactional(async () => {
    const isPostgres = platform.name === 'postgresql';
    await connection.executeStatement(
      isPostgres ? 'SET LOCAL session_replication_role = replica' : 'SET foreign_key_checks = 0',
    );
    for (const name of tables.pluck().all() as string[]) {
      const select = source.prepare(`SELECT * FROM "${name}"`).raw().safeIntegers();
      const columns = select.columns().map((column) => platform.quoteIdentifier(column.name));
      const rows = select.all();
      const table = platform.quoteIdentifier(name);
      await connection.executeStatement(
        `INSERT INTO ${table} (${columns.join()}) VALUES ${rows.map(() => '(?)').join()}`,
        rows,
      );
      if (isPostgres && columns.includes('"id"')) {
        await connection.fetchValue(`SELECT setval(pg_get_serial_sequence(?, 'id'), MAX(id)) FROM ${table}`, [table]);
      }
    }
    if (!isPostgres) {
      await connection.executeStatement('SET foreign_key_checks = 1');
    }
  });
  source.close();
}
