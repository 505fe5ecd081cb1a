import { Cache } from 'partita/cache';
import { paginate, ResultSetMapping } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect, onTestFinished, vi } from 'vitest';

const BY_ID = 'SELECT t FROM Tag t WHERE t.id = :id';

export function describeCaches(shop, it) {
  const cachedTag = (em, id, name?, lifetime = 60) =>
    em.createQuery(BY_ID).setParameter('id', id).enableResultCache(lifetime, name).getSingleResult();
  const isHit = async (work) => (await shop.statementsOf(work)).length === 0;

  describe('the query cache', () => {
    it('keeps one entry for a query whatever its values and limits, and no more than its size', async () => {
      const em = shop.manager({ queryCacheSize: 3 });
      for (const id of [1, 2, 3]) {
        await em.createQuery(BY_ID).setParameter('id', id).setMaxResults(id).getResult();
      }
      expect(em.queryCache.size).toBe(1);
      [1, 2, 3, 4, 5].forEach((id) => em.createQuery(`SELECT t FROM Tag t WHERE t.id = ${id}`).getSQL());
      expect(em.queryCache.size).toBe(3);
    });
  });

  describe('the result cache', () => {
    it('serves another manager on the pool, with managed entities, for each set of parameters', async () => {
      const pool = new Cache('memory://');
      const [first, second] = [0, 1].map(() => shop.manager({ resultCache: () => pool }));
      await cachedTag(first, 1, 'tag');
      expect(await isHit(async () => expect(second.contains(await cachedTag(second, 1, 'tag'))).toBe(true))).toBe(true);
      expect((await cachedTag(second, 2, 'tag')).label).toBe('gift');
    });

    it('ends an entry after its lifetime, which 0 makes endless', async () => {
      const em = shop.manager();
      await Promise.all([cachedTag(em, 1), cachedTag(em, 2, undefined, 0)]);
      vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
      onTestFinished(() => void vi.useRealTimers());
      expect([await isHit(() => cachedTag(em, 1)), await isHit(() => cachedTag(em, 2, undefined, 0))]).toEqual([
        false,
        true,
      ]);
    });

    it('removes entries by id, prefix, suffix and regular expression', async () => {
      const em = shop.manager();
      const names = ['tag', 'tag_1', 'tag_2', 'post_1', undefined];
      const removedBy = async (remove) => {
        await Promise.all(names.map((name) => cachedTag(em, 1, name)));
        await remove(em.resultCache);
        const removed = [];
        for (const name of names) {
          removed.push(...((await isHit(() => cachedTag(em, 1, name))) ? [] : [name]));
        }
        return removed;
      };
      expect(await removedBy((cache) => cache.delete('tag'))).toEqual(['tag']);
      expect(await removedBy((cache) => cache.deleteByPrefix('tag_'))).toEqual(['tag_1', 'tag_2']);
      expect(await removedBy((cache) => cache.deleteBySuffix('_1'))).toEqual(['tag_1', 'post_1']);
      expect(await removedBy((cache) => cache.deleteByRegExp(/^tag(_2)?$/g))).toEqual(['tag', 'tag_2']);
      expect(await removedBy((cache) => cache.clear())).toEqual(names);
    });

    it('never holds what a transaction has not committed', async () => {
      const em = shop.manager();
      await shop.undone(async () => {
        await em.createQuery("UPDATE Tag t SET t.label = 'undone' WHERE t.id = 1").execute();
        expect((await cachedTag(em, 1)).label).toBe('undone');
      });
      expect((await runInScope(() => cachedTag(em, 1))).label).toBe('steel');
    });

    it('also holds pages and native queries', async () => {
      const em = shop.manager();
      const native = em.createNativeQuery('SELECT * FROM tag', new ResultSetMapping().addEntityResult('Tag', 't'));
      const pages = em.createQuery('SELECT t, p FROM Tag t JOIN t.products p').enableResultCache();
      const run = () =>
        Promise.all([native.enableResultCache().getArrayResult(), paginate(pages, 2, 2, { mode: 'array' })]);
      const expected = await run();
      expect(await isHit(async () => expect(await run()).toEqual(expected))).toBe(true);
    });
  });
}
