import { Connection, EntityManager, SchemaTool } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { afterAll, beforeAll, it } from 'vitest';
import { copyShopRows, createDatabase, openShopFile } from '../support/databases.ts';
import { loadShop } from '../support/shop/index.ts';

export async function createSchema(em: EntityManager) {
  await new SchemaTool(em).create();
}

/** A database and a manager for the tests of one `describe`. */
export function useOrm(
  platform,
  loadMetadata,
  { types, prepare = ({ em }) => createSchema(em), ...options }: any = {},
) {
  const orm = {
    em: undefined as unknown as EntityManager,
    connection: undefined as unknown as Connection,
    database: undefined as any,
    /** The statements since the test began, but for those that begin and end transactions. */
    log: [] as string[],
    /** The statements that `work` causes. */
    async queriesOf(work) {
      const start = orm.log.length;
      await work();
      return orm.log.slice(start);
    },
    /** A test in a scope of its own. */
    scoped(title, body: (em: EntityManager) => unknown) {
      it(title, () => runInScope(() => ((orm.log.length = 0), body(orm.em))));
    },
    /** The same, in a transaction that is rolled back. */
    test(title, body: (em: EntityManager) => unknown) {
      orm.scoped(title, (em) => orm.connection.beginTransaction().then(() => body(em)));
    },
  };
  beforeAll(async () => {
    orm.database = await createDatabase(platform);
    const logger = ({ sql }) => /^(BEGIN|COMMIT|ROLLBACK|SAVEPOINT|RELEASE)/.test(sql) || orm.log.push(sql);
    orm.connection = new Connection({ url: orm.database.url }, { logger, types });
    orm.em = new EntityManager({ connection: orm.connection, metadata: await loadMetadata(), ...options });
    await runInScope(() => prepare(orm));
  }, 60_000);
  afterAll(async () => {
    await orm.connection.close();
    await orm.database.drop();
  }, 60_000);
  return orm;
}

/** The shop. On SQLite it is the very database that Doctrine made. */
export function useShop(platform, options = {}) {
  const prepare = async ({ em, connection, database }) => {
    if (platform === 'sqlite') {
      openShopFile(database.path).close();
    } else {
      await createSchema(em);
      await copyShopRows(connection);
    }
  };
  return useOrm(platform, () => loadShop('yml'), { prepare, ...options });
}

export function make<T extends object>(type: new () => T, values: Partial<T> = {}): T {
  return Object.assign(new type(), values);
}

/** Flushes, and forgets all entities, so that what follows comes from the database. */
export async function save(em: EntityManager, ...entities) {
  em.persist(...entities);
  await em.flush();
  em.clear();
}

export const ids = (entities) => [...entities].map((entity) => entity.id);
