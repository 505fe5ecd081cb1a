import { Cache } from 'partita/cache';
import { CacheMode, LockMode, paginate } from 'partita/orm';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { make, save } from '../harness.ts';
import { Board, Country, Label, Poll, Section, Thread } from './forum.ts';
import { boardName, PERU, rename, threadIds, useForum } from './useForum.ts';

const NAMES = 'SELECT b.name FROM Board b ORDER BY b.id';
const names =
  (configure = (query) => query) =>
  (em) =>
    configure(em.createQuery(NAMES).setCacheable()).getSingleColumnResult();

afterEach(() => vi.useRealTimers());
const pass = (seconds) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000 });

describe.each(PLATFORMS)('what the second-level cache holds on %s', (platform) => {
  const forum = useForum(platform);
  const { request, cost } = forum;

  it('gives a later request an entity of its own with every value, and no statement', async () => {
    const find = (em) => em.find(Country, PERU);
    const first = await request(find);
    first.facts.$.push('changed');
    expect(await cost(find)).toBe(0);
    expect(await request(find)).toMatchObject({
      name: 'Perú',
      flag: Buffer.from([0, 255]),
      founded: new Date(0),
      people: 2n ** 60n,
      facts: { $: [1, null] },
    });
  });

  it('serves a collection and its members, each as its own class', async () => {
    const load = async (em) => (await em.getReference(Board, 2).polls.load()).map(({ votes }) => votes);
    expect(await cost(load)).toBe(1);
    expect(await cost(load)).toBe(0);
    expect(await request(load)).toEqual([7]);
    expect(await cost(async (em) => expect(await em.find(Thread, 2)).toBeInstanceOf(Poll))).toBe(0);
  });

  it('forgets a row that is deleted by an id in another spelling, where the database takes that', async () => {
    await request((em) => em.find(Label, 'bug'));
    await request((em) => (em.remove(em.getReference(Label, 'BUG')), em.flush()));
    const exists = async (em) => (await em.find(Label, 'bug')) !== null;
    expect(await request(exists)).toBe(await request(exists, forum.orm.em));
  });
});

describe('reading through the second-level cache', () => {
  const forum = useForum('sqlite');
  const { request, cost, another, orm } = forum;
  const renameBySql = () => orm.connection.executeStatement("UPDATE board SET name = 'sql' WHERE id = 1");

  it('does not touch the pool for an entity that is not cached', async () => {
    await request(async (em) => {
      await em.find(Section, 1);
      await save(em, make(Section, { id: 2 }));
      await em.createQuery('UPDATE Section s SET s.board = 2').execute();
    });
    expect(forum.store.calls).toBe(0);
  });

  it('needs one call to the store for a hit, and stores nothing for a row that is not there', async () => {
    await request(boardName);
    const [{ calls }, { size }] = [forum.store, forum.store.texts];
    await request(boardName);
    expect(forum.store.calls).toBe(calls + 1);
    expect(await request((em) => em.find(Board, 99))).toBeNull();
    expect(forum.store.texts.size).toBe(size);
  });

  it('reads only the member that has changed', async () => {
    await request(threadIds);
    await request(async (em) => (((await em.find(Thread, 1)).tenant = 9), em.flush()));
    expect(await cost(threadIds)).toBe(1);
    expect(forum.em.cache.stats.regions.lists).toEqual({ hits: 1, misses: 1, puts: 1 });
  });

  it('serves more members than one statement reads', async () => {
    await request((em) => {
      const board = em.getReference(Board, 1);
      return save(
        em,
        ...Array.from({ length: 600 }, (_, n) => make(Thread, { id: n + 3, score: n, tenant: 1, board })),
      );
    });
    const expected = await request(threadIds, orm.em);
    expect(await request(threadIds)).toEqual(expected);
    await request((em) => em.cache.evictEntity(Thread, 3));
    expect(await cost(async (em) => expect(await threadIds(em)).toEqual(expected))).toBe(1);
  });

  it('keeps the entries of each filter value apart', async () => {
    const seenBy = (id) => async (em) => {
      em.filters.enable('tenant').setParameter('id', id);
      return [(await em.find(Thread, 1))?.id, await threadIds(em)];
    };
    await request(threadIds);
    expect([await request(seenBy(1)), await request(seenBy(2))]).toEqual([
      [1, [1]],
      [undefined, [2]],
    ]);
    expect(await cost(seenBy(1))).toBe(0);
  });

  it('is not used under a filter that reads another table', async () => {
    const count = 'SELECT COUNT(t) FROM Thread t';
    const read = async (em) => {
      em.filters.enable('sectioned');
      return [
        (await em.find(Thread, 1))?.id,
        await threadIds(em),
        await em.createQuery(count).setCacheable().getSingleScalarResult(),
      ];
    };
    expect(await request(read)).toEqual([1, [1], 1]);
    await request((em) => em.createQuery('UPDATE Section s SET s.board = 2').execute());
    expect(await request(read)).toEqual([undefined, [], 0]);
  });

  it('is not used for a lock, a refresh or inside a transaction', async () => {
    await request(boardName);
    await renameBySql();
    expect(await request(boardName)).toBe('news');
    await request(async (em) => {
      const board = await em.find(Board, 1);
      await em.refresh(board);
      expect(board.name).toBe('sql');
    });
    expect(await request((em) => em.transactional(boardName))).toBe('sql');
    const locked = (em) => em.find(Board, 1, { lock: LockMode.PESSIMISTIC_WRITE });
    expect((await request((em) => em.transactional(locked))).name).toBe('sql');
  });

  it('ends entries after the lifetime of their region or query', async () => {
    const em = another({ lifetime: 100, regions: { boards: { lifetime: 10 }, labels: { lifetime: 0 } } });
    const reads = [names((query) => query.setLifetime(5)), boardName, names(), () => em.find(Label, 'bug')];
    const costs = async () => Array.fromAsync(reads, (read) => cost(read, em));
    await costs();
    expect(await costs()).toEqual([0, 0, 0, 0]);
    pass(6);
    expect(await costs()).toEqual([1, 0, 0, 0]);
    pass(6);
    expect(await costs()).toEqual([1, 1, 0, 0]);
    pass(1e6);
    expect(await costs()).toEqual([1, 1, 1, 0]);
    expect(() => another({ regions: { boards: { lifetime: -1 } } })).toThrow('"boards" has the lifetime -1');
  });

  it('sees the writes of another process from a region in its own memory', async () => {
    const pool = new Cache('memory://');
    const em = another({ regions: { boards: { pool } } });
    await request(boardName, em);
    expect([await cost(boardName, em), await pool.count()]).toEqual([0, 1]);
    await request(rename('new'));
    expect(await request(boardName, em)).toBe('new');
  });

  it('caches the count and the page of a builder until a joined entity changes', async () => {
    const page = async (em) => {
      const builder = em.getRepository(Board).createQueryBuilder('b').addSelect('t').leftJoin('b.threads', 't');
      const { total, items } = await paginate(
        builder.orderBy('b.id').setCacheable().setCacheRegion('pages').clone(),
        1,
        1,
      );
      return [total, items[0].threads.length];
    };
    expect(await request(page)).toEqual([2, 2]);
    expect(await cost(page)).toBe(0);
    expect(forum.em.cache.stats.regions.pages.hits).toBe(3);
    await request((em) => (em.remove(em.getReference(Thread, 1)), em.flush()));
    expect(await request(page)).toEqual([2, 1]);
  });

  it('reads and writes results as the mode of a query says', async () => {
    const first = async (mode) => (await request(names((query) => query.setCacheMode(mode))))[0];
    await first(CacheMode.GET);
    expect(forum.em.cache.stats.puts).toBe(0);
    await first(CacheMode.PUT);
    await renameBySql();
    const { GET, PUT, NORMAL, REFRESH } = CacheMode;
    expect(await Array.fromAsync([GET, PUT, NORMAL, REFRESH, GET], first)).toEqual([
      'news',
      'sql',
      'news',
      'sql',
      'sql',
    ]);
    expect(await cost(names((query) => query.setHint('refresh', true)))).toBe(1);
    expect(await cost(names((query) => query.setCacheable(false)))).toBe(1);
  });

  it('refuses a cacheable query that it could not keep right, and settings that make no sense', async () => {
    const query = forum.em.createQuery('SELECT t FROM Thread t JOIN t.section s').setCacheable();
    await expect(request(() => query.getResult())).rejects.toThrow('reads Section, which is not cached');
    expect(() => query.setLifetime(NaN)).toThrow('0 or more seconds');
    expect(() => query.setCacheMode('put')).toThrow('is no cache mode');
    expect(() => query.setCacheRegion('')).toThrow('not empty');
  });

  it.each([
    ['evictEntity', [Thread, 1], [false, true, true, true, true, false]],
    ['evictEntityRegion', [Poll], [false, false, true, false, true, false]],
    ['evictEntityRegions', [], [false, false, false, false, false, false]],
    ['evictCollection', [Board, 'threads', 1], [true, true, true, false, true, false]],
    ['evictCollectionRegion', [Thread, 'labels'], [true, true, true, true, false, false]],
    ['evictCollectionRegions', [], [true, true, true, false, false, false]],
    ['evictQueryRegion', ['other'], [true, true, true, true, true, true]],
    ['evictQueryRegion', [], [true, true, true, true, true, false]],
    ['evictQueryRegions', [], [true, true, true, true, true, false]],
    ['evictAll', [], [false, false, false, false, false, false]],
  ])('%s evicts what it names and what is made of that (%#)', async (method, input, expected) => {
    const scores = (em) => em.createQuery('SELECT t.score FROM Thread t').setCacheable().getResult();
    await request((em) =>
      Promise.all([boardName(em), threadIds(em), scores(em), em.getReference(Thread, 1).labels.load()]),
    );
    await another().cache[method](...input);
    const contents = await request(({ cache }) =>
      Promise.all([
        cache.containsEntity(Thread, 1),
        cache.containsEntity(Poll, '2'),
        cache.containsEntity(Board, 1),
        cache.containsCollection(Board, 'threads', 1),
        cache.containsCollection(Thread, 'labels', 1),
      ]),
    );
    expect([...contents, (await cost(scores)) === 0]).toEqual(expected);
  });

  it('contains no entity of another class or one that is not cached, and knows the names of collections', () =>
    request(async (em) => {
      await threadIds(em);
      expect([await em.cache.containsEntity(Poll, 1), await em.cache.containsEntity(Section, 1)]).toEqual([
        false,
        false,
      ]);
      await expect(em.cache.evictCollection(Board, 'thread', 1)).rejects.toThrow('Did you mean "threads"');
    }));

  it('counts, tells listeners and logs', async () => {
    const [seen, logger] = [[], { debug: vi.fn() }];
    const em = another({ logger });
    const stop = em.cache.addListener(({ region, outcome, count }) => seen.push(`${count} ${outcome} ${region}`));
    await request(boardName, em);
    stop();
    await request(boardName, em);
    expect(seen).toEqual(['1 miss boards', '1 put boards']);
    const counts = { hits: 1, misses: 1, puts: 1 };
    expect(em.cache.stats).toEqual({ ...counts, regions: { boards: counts } });
    expect(logger.debug).toHaveBeenLastCalledWith('Second-level cache hit', { region: 'boards', count: 1 });
  });

  it('does nothing when it is off', async () => {
    const { em } = orm;
    await request(names(), em);
    await em.cache.evictAll();
    expect([em.cache.isEnabled, em.context.rowCache, await cost(names(), em)]).toEqual([false, undefined, 1]);
    expect(await em.cache.containsEntity(Board, 1)).toBe(false);
  });
});
