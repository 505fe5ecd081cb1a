import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cache } from 'partita/cache';
import { Connection, Sandbox } from 'partita/orm';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ChainAdapter } from '../../../src/cache/adapters/ChainAdapter.ts';
import { make, save } from '../harness.ts';
import { Board, Country, Label, Thread } from './forum.ts';
import { cachedManager, pauseAt, Store } from './setup.ts';
import { boardName, PERU, rename, threadIds, useForum } from './useForum.ts';

afterEach(() => vi.useRealTimers());

describe('writing with the second-level cache', () => {
  const forum = useForum('sqlite');
  const { request, cost, another, orm } = forum;

  /** Runs `work`, and calls `action` when its COMMIT has been sent and nothing else has happened. */
  async function atCommit(action, work) {
    const stop = orm.connection.addLogger(({ sql }) => sql === 'COMMIT' && action());
    await work().finally(stop);
  }

  it('refuses to update what is READ_ONLY, and lets it be inserted and deleted', async () => {
    const changing = (change) => request(async (em) => (await change(await em.find(Country, PERU), em), em.flush()));
    await expect(changing((peru) => (peru.name = 'Peru'))).rejects.toThrow(
      'Country "PE",1821 cannot be updated, because Country is cached as READ_ONLY',
    );
    await expect(changing((peru, em) => peru.labels.add(em.getReference(Label, 'bug')))).rejects.toThrow(
      'because Country.labels is cached as READ_ONLY',
    );
    await expect(request((em) => em.createQuery("UPDATE Country c SET c.name = ''").execute())).rejects.toMatchObject({
      code: 'read_only_cache',
    });
    await changing((peru, em) => {
      const chile = make(Country, { code: 'CL', year: 1818, name: 'Chile' });
      chile.labels.add(em.getReference(Label, 'bug'));
      em.persist(chile);
      em.remove(peru);
    });
    expect(await request((em) => em.find(Country, PERU))).toBeNull();
    expect(await cost((em) => em.find(Country, { code: 'CL', year: 1818 }))).toBe(0);
  });

  it('updates a NONSTRICT_READ_WRITE entry after the commit, before other callbacks run', async () => {
    const weight = async (em) => (await em.find(Label, 'bug')).weight;
    const seen = [];
    await request((em) =>
      em.transactional(async () => {
        await em.connection.afterCommit(async () => seen.push(await cost(weight), await request(weight)));
        (await em.find(Label, 'bug')).weight = 2;
        await em.flush();
        seen.push(await request(weight));
      }),
    );
    expect(seen).toEqual([1, 0, 2]);
  });

  it('keeps its entries through a rollback, which costs no call to the store', async () => {
    await request(boardName);
    const { calls } = forum.store;
    await request(async (em) => {
      await em.connection.beginTransaction();
      await rename('never')(em);
    });
    expect(forum.store.calls).toBe(calls);
    expect(await cost(async (em) => expect(await boardName(em)).toBe('news'))).toBe(0);
  });

  it('stores nothing from a transaction that began while the cache was asked', async () => {
    await request(async (em) => {
      const finish = await pauseAt(1, () => Promise.all([boardName(em), threadIds(em)]));
      await em.connection.beginTransaction();
      await em.connection.executeStatement("UPDATE board SET name = 'never'");
      await em.connection.executeStatement('UPDATE thread SET board_id = 2');
      expect(await finish()).toEqual(['never', []]);
    });
    expect([await request(boardName), await request(threadIds)]).toEqual(['news', [1, 2]]);
  });

  it('evicts again at the commit what was evicted inside a transaction', async () => {
    await request((em) =>
      em.transactional(async () => {
        await em.connection.executeStatement("UPDATE board SET name = 'sql'");
        await em.cache.evictEntity(Board, 1);
        expect(await request(boardName)).toBe('news');
      }),
    );
    expect(await request(boardName)).toBe('sql');
  });

  it('needs few calls to the store for many changed rows', async () => {
    const threads = Array.from({ length: 300 }, (_, n) => make(Thread, { id: n + 3, score: 0, tenant: 1 }));
    await request((em) => save(em, ...threads));
    await request((em) => em.find(Thread, 5));
    const { calls } = forum.store;
    await request(async (em) => {
      (await em.getRepository(Thread).findAll()).forEach((thread) => (thread.score = 99));
      await em.flush();
    });
    expect(forum.store.calls - calls).toBeLessThan(15);
    expect((await request((em) => em.find(Thread, 5))).score).toBe(99);
  });

  it('keeps the lock of a process that dies after its commit, through other writes, until it expires', async () => {
    await request(boardName);
    const store = forum.store.link;
    const dying = another({ lockLifetime: 30 }, store);
    await atCommit(
      () => (store.isDown = true),
      () => request(rename('last words'), dying),
    );
    expect(await request(boardName)).toBe('last words');
    await request(rename('next'));
    await request(boardName);
    expect(await cost(boardName)).toBe(1);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 31_000 });
    await request(boardName);
    expect(await cost(boardName)).toBe(0);
    store.isDown = false;
  });

  it('shares nothing from a test that is rolled back', async () => {
    await using connection = new Connection({ url: orm.database.url });
    const sandbox = new Sandbox(connection);
    const em = cachedManager({ connection, metadata: orm.em.metadata }, { pool: new Cache(forum.store.link) });
    await request(rename('test'), em);
    expect([await request(boardName, em), await request(boardName)]).toEqual(['test', 'news']);
    await sandbox.rollBack();
    expect(await request(boardName, em)).toBe('news');
  });

  it('reads past the local copies of a chain', async () => {
    const em = another({ pool: new Cache(new ChainAdapter(new Store(), forum.store.link, 60)) });
    await request(boardName, em);
    expect(await cost(boardName, em)).toBe(0);
    await request(rename('new'));
    expect(await request(boardName, em)).toBe('new');
  });

  describe('while the store is down', () => {
    async function writeUnseen(options = {}) {
      await request(boardName);
      const store = forum.store.link;
      store.isDown = true;
      await request(rename('new'), another(options, store));
      return store;
    }

    it('writes, and tells the other processes by itself once it can', async () => {
      (await writeUnseen()).isDown = false;
      await expect.poll(() => request(boardName), { interval: 20, timeout: 10_000 }).toBe('new');
    });

    it('tells the processes of its machine at once, also if it never reaches the store again', async () => {
      const directory = mkdtempSync(join(tmpdir(), 'partita-outages-'));
      onTestFinished(() => rmSync(directory, { recursive: true }));
      const options = { outageFile: join(directory, 'var/outages') };
      const [store, running] = [forum.store.link, another(options)];
      const writer = another(options, store);
      store.isDown = true;
      for (const [name, reader] of [
        ['one', running],
        ['two', running],
        ['three', another(options)],
      ]) {
        await request(boardName, running);
        await request(rename(name), writer);
        expect(await request(boardName, reader)).toBe(name);
      }
      expect([await cost(boardName, running), await cost(boardName, another(options))]).toEqual([0, 0]);
      store.isDown = false;
    });

    it('trusts no entry in a process that has noticed the outage, whatever became of the writer', async () => {
      const store = await writeUnseen();
      forum.store.isDown = true;
      expect(await request(boardName)).toBe('new');
      forum.store.isDown = false;
      expect(await request(boardName)).toBe('new');
      expect(await cost(boardName)).toBe(0);
      store.isDown = false;
    });

    it('rolls a write back with requireLock, and reports an eviction that failed', async () => {
      const em = another({ requireLock: true }, forum.store);
      forum.store.isDown = true;
      await expect(request(rename('new'), em)).rejects.toMatchObject({ code: 'cache_lock_failed' });
      await expect(em.cache.evictAll()).rejects.toMatchObject({ code: 'cache_unavailable' });
      forum.store.isDown = false;
      expect(await request(boardName, orm.em)).toBe('news');
    });
  });
});
