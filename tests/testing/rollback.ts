import { Connection } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { useApplication } from 'partita/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createDatabase, PLATFORMS } from '../support/databases.ts';
import { errorOf } from '../support/project.ts';

const insert = (connection, text) => connection.executeStatement('INSERT INTO note (text) VALUES (?)', [text]);
const texts = (connection) => connection.fetchColumn('SELECT text FROM note ORDER BY text');

async function prepare(app) {
  expect(await app.runCommand('doctrine:schema:create')).toHaveExitCode(0);
  await insert(await app.get('database_connection'), 'kept');
}

export function describeRollback(site) {
  describe.each(PLATFORMS)('the rollback on %s', (platform) => {
    const env = {};
    let database;
    let outsider;
    beforeAll(async () => {
      database = await createDatabase(platform);
      outsider = new Connection({ url: (env.DATABASE_URL = database.url) });
    });
    afterAll(async () => {
      const left = await texts(outsider).catch(String);
      await outsider.close();
      await database.drop();
      expect(left).toEqual(['kept']);
    });
    const app = useApplication(site.kernel, { env, prepare });

    test('a test and its requests see the same rows, also after a failed flush, and nobody else does', async () => {
      const em = await app.get('doctrine.orm.entity_manager');
      em.persist(Object.assign(em.create('App\\Entity\\Note'), { text: 'a' }));
      await em.flush();
      const pages = await Promise.all(['b', 'a', 'c'].map((text) => app.client().post(`/notes/${text}`)));
      expect(pages.map((page) => page.status)).toEqual([201, 500, 201]);
      expect((await app.client().get('/notes')).body).toBe('a,b,c,kept');
      expect(await texts(outsider)).toEqual(['kept']);
    });

    test('the next test starts afresh, and its transactions nest, fail and commit as ever', async () => {
      const connection = await app.get('database_connection');
      const calls = [];
      expect([await texts(connection), connection.isTransactionActive]).toEqual([['kept'], false]);
      expect((await errorOf(insert(connection, 'kept'))).code).toBe('unique_violation');
      const work = async () => {
        await insert(connection, 'outer');
        await connection.afterCommit(() => calls.push('committed'));
        await errorOf(
          connection.transactional(() => insert(connection, 'inner').then(() => insert(connection, 'kept'))),
        );
        calls.push(await runInScope(() => connection.fetchValue('SELECT 1')));
      };
      await connection.transactional(work, { isolation: 'SERIALIZABLE' });
      await errorOf(
        connection.transactional(() => insert(connection, 'undone').then(() => Promise.reject(new Error()))),
      );
      await runInScope(() => connection.beginTransaction().then(() => insert(connection, 'left open')));
      expect([await texts(connection), calls]).toEqual([
        ['kept', 'outer'],
        [1, 'committed'],
      ]);

      const escape = platform === 'mariadb' ? 'TRUNCATE note' : 'COMMIT';
      expect((await errorOf(connection.executeStatement(escape))).message).toContain('rollback: false');
    });
  });

  describe('a database in memory', () => {
    const app = useApplication(site.kernel, { prepare });

    test.each([1, 2])('is prepared anew for test %i', async () => {
      const connection = await app.get('database_connection');
      await insert(connection, 'mine');
      expect(await texts(connection)).toEqual(['kept', 'mine']);
    });
  });

  describe('with rollback turned off', () => {
    const app = useApplication(site.kernel, {
      env: { DATABASE_URL: `sqlite:///${site.project.path('off.db')}` },
      prepare,
      rollback: false,
    });

    test('rows are committed', async () => {
      await insert(await app.get('database_connection'), 'mine');
      await using outsider = new Connection({ driver: 'sqlite', path: site.project.path('off.db') });
      expect(await texts(outsider)).toEqual(['kept', 'mine']);
    });
  });
}
