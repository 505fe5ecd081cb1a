import { join } from 'node:path';
import { Connection, EntityManager, Migration, Migrator, SchemaTool } from 'partita/orm';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { createDatabase } from '../support/databases.ts';
import { mapClasses, mapSources } from '../support/mapping.ts';

let depot;

/** A model with every column type, option and kind of key. */
export function loadDepot() {
  return (depot ??= mapSources([{ type: 'yml', directory: join(import.meta.dirname, 'depot/mapping') }]));
}

export function migrationOf(up, down?, members = {}) {
  return Object.assign(
    new (class extends Migration {
      up = up;
    })(),
    down && { down },
    members,
  );
}

/** The migration that a diff stands for. */
export function migrationFrom({ up, down }) {
  const play = (calls) => (schema) => calls.forEach(([method, ...values]) => schema[method](...values));
  return migrationOf(play(up), play(down));
}

export const ID = { name: 'id', type: 'integer', autoincrement: true };

/** A database for the tests of one `describe`, with no table at the start of each. */
export function useDatabase(platform, types = {}) {
  let database;
  let serial = 0;
  const db = {
    url: '',
    connection: undefined as unknown as Connection,
    bare: undefined as unknown as SchemaTool,
    tool: (metadata) =>
      new SchemaTool(new EntityManager({ connection: db.connection, metadata }), {
        isForeign: (table) => table === 'partita_migrations',
      }),
    /** A tool whose mapping is these tables. */
    toolFor: (mappedTables) =>
      Object.create(db.tool(db.bare.entityManager.metadata), { mappedTables: { value: mappedTables } }) as SchemaTool,
    migrator: (migrations, options?) => new Migrator(db.connection, new Map(Object.entries(migrations)), options),
    /** Runs changes as a migration. */
    change: (up) => db.migrator({ [`step${++serial}`]: migrationOf(up) }).migrate(),
    async sql(...statements) {
      for (const sql of statements) {
        await db.connection.run(sql);
      }
    },
    rows: async (sql) => (await db.connection.execute(sql)).rows,
    tables: async () =>
      (await db.bare.readTables())
        .map(({ name }) => name)
        .filter((name) => name !== 'partita_migrations')
        .sort(),
    table: async (name) => (await db.bare.readTables()).find((table) => table.name === name),
  };
  beforeAll(async () => {
    database = await createDatabase(platform);
    db.url = database.url;
    db.connection = new Connection({ url: database.url }, { types });
    db.bare = db.tool(await mapClasses([]));
  }, 60_000);
  beforeEach(() => db.bare.drop({ fullDatabase: true }), 60_000);
  afterAll(async () => {
    await db.connection.close();
    await database.drop();
  }, 60_000);
  return db;
}
