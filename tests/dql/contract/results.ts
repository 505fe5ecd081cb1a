import { isLoaded, LockMode, NotLoadedError } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Product, Tag } from '../../support/shop/index.ts';

const FIRST_TAG = 'SELECT t FROM Tag t WHERE t.id = 1';

export function describeResults(shop, it) {
  const labelOf = (id) => shop.connection.fetchValue('SELECT label FROM tag WHERE id = ?', [id]);

  describe('values that every database treats alike', () => {
    it('are strings that a number column cannot hold, which match nothing', async (_em, query) => {
      const find = (id) =>
        query('SELECT t.id FROM Tag t WHERE t.id = :id').setParameter('id', id).getSingleColumnResult();
      const found = await Promise.all(['2', '2.0', '2abc', 'abc', '', '2.5', '99999999999999999999'].map(find));
      expect(found).toEqual([[2], [2], [], [], [], [], []]);
    });

    it('are moments in ISO 8601', async (_em, query) => {
      const { createdAt } = await query('SELECT p.createdAt FROM Product p WHERE p.id = 1').getSingleResult();
      const same = query('SELECT p.id FROM Product p WHERE p.id = 1 AND p.createdAt = :at');
      expect(await same.setParameter('at', createdAt.toISOString()).getSingleColumnResult()).toEqual([1]);
    });

    it('are the sum and the average of integers, which are numbers', async (_em, query) => {
      const totals = query('SELECT SUM(t.id) AS total, AVG(t.id) AS mean FROM Tag t WHERE t.id < 3');
      expect(await totals.getScalarResult()).toEqual([{ total: 3, mean: 1.5 }]);
    });
  });

  it('names the class when a query names its table', async (_em, query) => {
    expect((await errorOf(() => query('SELECT t FROM tag t').getResult())).message).toMatch(/It is the table of .*Tag/);
  });

  describe('entities in a result', () => {
    it('are managed, and keep their unflushed changes', (em, query) =>
      shop.undone(async () => {
        const product = await query('SELECT p FROM Product p WHERE p.id = 1').getSingleResult();
        product.name = 'Changed';
        product.tags.add(em.getReference(Tag, 7));
        expect(
          await query('SELECT p, t FROM Product p JOIN p.tags t WHERE p.id = 1 ORDER BY t.id').getSingleResult(),
        ).toBe(product);
        expect([product.name, product.tags.map(({ id }) => id)]).toEqual(['Changed', [1, 2, 7]]);
        await em.flush();
        expect(await query('SELECT p.name, SIZE(p.tags) AS n FROM Product p WHERE p.id = 1').getResult()).toEqual([
          { name: 'Changed', n: 3 },
        ]);
      }));

    it('get postLoad once, with their fetch joins in place', async () => {
      const em = shop.manager();
      const seen = [];
      const postLoad = ({ entity }) => seen.push(entity instanceof Product ? entity.tags.length : entity.label);
      em.eventManager.addEventListener('postLoad', { postLoad });
      const query = em.createQuery('SELECT p, t FROM Product p JOIN p.tags t WHERE p.id = 1 ORDER BY t.id');
      await query.getResult();
      await query.getResult();
      expect(seen).toEqual([2, 'steel', 'gift']);
    });

    it('lose nothing at a flush when a join or PARTIAL left something out', (em, query) =>
      shop.undone(async () => {
        const read = () => shop.connection.fetchAll('SELECT id, sku, category_id FROM product ORDER BY id');
        const before = await read();
        const narrowed = await query(
          'SELECT p, c FROM Product p LEFT JOIN p.category c WITH c.id = 0 WHERE p.id = 1',
        ).getSingleResult();
        const partial = await query(
          'SELECT PARTIAL p.{id, name, version} FROM Product p WHERE p.id = 2',
        ).getSingleResult();
        expect([narrowed.category, isLoaded(partial)]).toEqual([null, false]);
        expect(() => partial.sku).toThrow(NotLoadedError);
        narrowed.name = partial.name = 'Changed';
        await em.flush();
        expect(await read()).toEqual(before);
      }));

    it('have a to-one that any row or any join found', async (_, query) => {
      const twice = 'SELECT p, a, b FROM Product p LEFT JOIN p.owner a WITH a.id = 0 JOIN p.owner b WHERE p.id = 1';
      expect((await query(twice).getSingleResult()).owner.id).toBe(1);
      const sometimes = 'SELECT p, c FROM Product p JOIN p.tags t LEFT JOIN p.category c WITH t.id = 2 WHERE p.id = 2';
      expect((await query(sometimes).getSingleResult()).category.id).toBe(7);
    });

    it('follow the hints, and the default hints', (em, query) =>
      shop.undone(async () => {
        const tag = await query(FIRST_TAG).getSingleResult();
        tag.label = 'changed';
        await query(FIRST_TAG).setHint('refresh', true).getResult();
        expect(tag.label).toBe('steel');

        const careful = shop.manager({ defaultHints: { readOnly: true } });
        (await careful.createQuery(FIRST_TAG).getSingleResult()).label = 'ignored';
        (
          await careful.createQuery('SELECT t FROM Tag t WHERE t.id = 2').setHint('readOnly', false).getSingleResult()
        ).label = 'saved';
        await careful.flush();
        expect([await labelOf(1), await labelOf(2)]).toEqual(['steel', 'saved']);

        const product = query('SELECT p FROM Product p WHERE p.id = 1');
        expect(await product.getSingleResult('array')).not.toHaveProperty('category_id');
        expect(await product.setHint('includeMetaColumns', true).getSingleResult('array')).toMatchObject({
          category_id: 7,
        });
        expect(() => product.setHint('readonly', true)).toThrow('Did you mean "readOnly"?');
      }));

    it('are not shared between scopes that run one query at once', async (_, query) => {
      const tags = await Promise.all(
        [1, 2, 1].map((id) =>
          runInScope(() => query('SELECT t FROM Tag t WHERE t.id = :id', { id }).getSingleResult()),
        ),
      );
      expect(tags.map(({ id }) => id)).toEqual([1, 2, 1]);
      expect(tags[0]).not.toBe(tags[2]);
    });
  });

  describe('a result', () => {
    it('can be demanded to have one element', async (_, query) => {
      const upTo = (id) => query('SELECT t FROM Tag t WHERE t.id <= ?1', { 1: id });
      expect([await upTo(0).getOneOrNullResult(), (await upTo(1).getOneOrNullResult()).id]).toEqual([null, 1]);
      expect((await errorOf(upTo(0).getSingleResult())).code).toBe('no_result');
      expect((await errorOf(upTo(2).getOneOrNullResult())).code).toBe('non_unique_result');
      expect((await errorOf(upTo(1).getSingleColumnResult())).code).toBe('non_unique_result');
    });

    it('has the values of fields as its keys, and any name as that of a value', async (_, query) => {
      expect([
        ...(await query('SELECT v FROM Video v INDEX BY v.sizeBytes WHERE v.id = 4').getResult()).keys(),
      ]).toEqual(['9007199254740993']);
      const [record] = await query('SELECT t.label AS __proto__ FROM Tag t WHERE t.id = 1').getResult();
      expect(Object.entries(record)).toEqual([['__proto__', 'steel']]);
    });

    it('is refused to a change, as a limit is, and a limit must be a count', async (_, query) => {
      expect((await errorOf(query('DELETE FROM Tag t').getResult())).message).toContain('execute()');
      expect((await errorOf(query('DELETE FROM Tag t').setMaxResults(1).execute())).code).toBe('invalid_query');
      for (const count of ['1; --', -1, 1.5, Number.NaN]) {
        expect(() => query(FIRST_TAG).setMaxResults(count)).toThrow('whole number');
      }
      expect(await labelOf(1)).toBe('steel');
    });
  });

  describe('toIterable', () => {
    it('gives what getResult gives, in every mode', async (_, query) => {
      const products = query('SELECT p, c, p.stock + 1 AS more FROM Product p LEFT JOIN p.category c ORDER BY p.id');
      const [iterated, all] = [await Array.fromAsync(products.toIterable()), await products.getResult()];
      expect(iterated.map((row, index) => row[0] === all[index][0] && row.more === all[index].more)).toEqual(
        Array(16).fill(true),
      );
      expect(await Array.fromAsync(products.toIterable({ mode: 'array' }))).toEqual(await products.getArrayResult());
      expect(await Array.fromAsync(products.toIterable({ mode: 'scalar' }))).toEqual(await products.getScalarResult());
    });

    it('saves every change and lets go of the entities, batch by batch', (em, query) =>
      shop.undone(async () => {
        const tags = [];
        for await (const tag of query('SELECT t FROM Tag t ORDER BY t.id').toIterable({ batchSize: 3 })) {
          tag.label = `tag ${tag.id}`;
          tags.push(tag);
        }
        expect(tags.map((tag) => em.contains(tag))).toEqual([false, false, false, false, false, false, true]);
        expect(await query("SELECT COUNT(t) FROM Tag t WHERE t.label LIKE 'tag %'").getSingleScalarResult()).toBe(7);
      }));

    it('leaves the last batch managed when the loop is left early', (_, query) =>
      shop.undone(async () => {
        for await (const tag of query('SELECT t FROM Tag t ORDER BY t.id').toIterable({ batchSize: 3 })) {
          tag.label = 'first';
          break;
        }
        await shop.em.flush();
        expect(await labelOf(1)).toBe('first');
      }));

    it('refuses a join that would repeat an entity', async (_, query) => {
      const iterate = (list) => Array.fromAsync(query(`SELECT ${list} FROM Tag t JOIN t.products p`).toIterable());
      expect((await errorOf(iterate('t, p'))).code).toBe('invalid_query');
      expect((await errorOf(iterate('t'))).message).toContain('DISTINCT');
      expect(await iterate('DISTINCT t')).toHaveLength(6);
    });
  });

  describe('a lock mode', () => {
    it('needs a transaction or a version', async (_, query) => {
      expect((await errorOf(query(FIRST_TAG).setLockMode(LockMode.PESSIMISTIC_READ).getResult())).code).toBe(
        'transaction_required',
      );
      expect((await errorOf(query(FIRST_TAG).setLockMode(LockMode.OPTIMISTIC).getResult())).code).toBe('not_versioned');
      expect(await query('SELECT p FROM Product p').setLockMode(LockMode.OPTIMISTIC).getResult()).toHaveLength(16);
    });

    it('holds the rows against another transaction, also beside outer joins', async (em, query) => {
      const dql = 'SELECT c, u FROM Content c LEFT JOIN c.owner u WHERE c.id = 1';
      await em.transactional(async () => {
        expect(await query(dql).setLockMode(LockMode.PESSIMISTIC_READ).getResult()).toHaveLength(1);
        expect(await query(dql).setLockMode(LockMode.PESSIMISTIC_WRITE).setMaxResults(1).getResult()).toHaveLength(1);
        if (shop.database !== 'sqlite') {
          const attempt = runInScope(() =>
            shop.connection.fetchAll('SELECT id FROM content WHERE id = 1 FOR UPDATE NOWAIT'),
          );
          expect((await errorOf(attempt)).message).toMatch(/lock/i);
        }
      });
    });
  });
}
