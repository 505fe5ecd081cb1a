import { existsSync, rmSync } from 'node:fs';
import { Connection } from '../connection/Connection.ts';
import { IN_MEMORY } from '../connection/ConnectionOptions.ts';
import { SchemaError } from './SchemaError.ts';

/** Beside a SQLite database, the file that migrating processes lock. */
export const LOCK_SUFFIX = '-lock';

/** The database that a connection names, as a thing to create and drop. */
export class Database {
  /** Its name on the server, or its file. */
  readonly name: string;

  constructor(private readonly connection: Connection) {
    const name = this.isFile ? connection.settings.path : connection.settings.dbname;
    if (name === undefined) {
      throw new SchemaError(
        'no_database',
        `The connection "${connection.name}" names no database. Add one to its URL.`,
      );
    }
    this.name = name;
  }

  async exists(): Promise<boolean> {
    if (this.isFile) {
      return this.name === IN_MEMORY || existsSync(this.name);
    }
    const sql = this.isMySql
      ? 'SELECT 1 FROM information_schema.schemata WHERE schema_name = ?'
      : 'SELECT 1 FROM pg_database WHERE datname = ?';
    return (await this.onServer((server) => server.fetchValue(sql, [this.name]))) !== null;
  }

  /** Tells whether it had to be created. */
  async create(): Promise<boolean> {
    const { platform, settings } = this.connection;
    if (await this.exists()) {
      return false;
    }
    if (this.isFile) {
      await this.connection.open();
      return true;
    }
    const charset = platform.quoteIdentifier(settings.charset?.split('_')[0] ?? 'utf8mb4');
    const sql = `CREATE DATABASE ${platform.quoteIdentifier(this.name)}${this.isMySql ? ` CHARACTER SET ${charset}` : ''}`;
    try {
      await this.onServer((server) => server.run(sql));
      return true;
    } catch (error) {
      // Another process may have been quicker.
      return (await this.exists()) ? false : Promise.reject(error);
    }
  }

  async drop(): Promise<void> {
    await this.connection.close();
    if (!this.isFile) {
      await this.onServer((server) => server.run(`DROP DATABASE ${server.platform.quoteIdentifier(this.name)}`));
    } else if (this.name !== IN_MEMORY) {
      // A log that stayed behind would be replayed into the next database of that name.
      for (const suffix of ['', '-wal', '-shm', '-journal', LOCK_SUFFIX]) {
        rmSync(this.name + suffix, { force: true });
      }
    }
  }

  private get isFile(): boolean {
    return this.connection.platform.name === 'sqlite';
  }

  private get isMySql(): boolean {
    return this.connection.platform.name === 'mysql';
  }

  private async onServer<T>(work: (server: Connection) => Promise<T>): Promise<T> {
    const { platform, ...settings } = this.connection.settings;
    const dbname = this.name === 'postgres' && !this.isMySql ? 'template1' : undefined;
    const server = new Connection({ ...settings, driver: platform, dbname }, { name: this.connection.name });
    try {
      return await work(server);
    } finally {
      await server.close();
    }
  }
}
