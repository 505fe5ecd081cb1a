import * as fc from 'fast-check';
import { FunctionNode, SqlFilter } from 'partita/orm';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Order, Pair, Product, Tag, Video } from '../../support/shop/index.ts';

class Replace extends FunctionNode {
  arity = [2, 3];

  getSql(writer) {
    const [text, search, replacement = writer.quote('')] = this.arguments.map((argument) => writer.sql(argument));
    return `REPLACE(${text}, ${search}, ${replacement})`;
  }
}

/** `FLAG(WHEN condition)`, as a boolean. */
class Flag extends FunctionNode {
  returnType = 'boolean';

  parse(parser) {
    this.word = parser.word('WHEN', 'UNLESS');
    this.condition = parser.condition();
  }

  getSql(writer) {
    return `CASE WHEN ${this.word === 'UNLESS' ? 'NOT ' : ''}${writer.sql(this.condition)} THEN 1 ELSE 0 END`;
  }
}

class AboveFilter extends SqlFilter {
  addFilterConstraint({ shortName }, _alias, filter) {
    return ['Product', 'Content'].includes(shortName) ? `${filter.column('id')} > ${filter.getParameter('id')}` : '';
  }
}

export function describeLanguage(shop, it) {
  const idsWhere = (query, condition, values?, entity = 'Product') =>
    query(`SELECT p.id FROM ${entity} p WHERE ${condition} ORDER BY p.id`, values).getSingleColumnResult();

  describe('the language', () => {
    it('takes short names, also those that are keywords or interfaces', async (_, query) => {
      expect(await idsWhere(query, 'p.id < 3', {}, 'Order')).toEqual([1, 2]);
      expect(await idsWhere(query, 'p.active = false', {}, 'UserInterface')).toEqual([3, 6]);
    });

    it('takes an expression wherever it has a meaning', async (_, query) => {
      expect(await idsWhere(query, 'p.stock + 1 IN (1, 8)')).toEqual(await idsWhere(query, 'p.stock IN (0, 7)'));
      expect(await idsWhere(query, '(SELECT MAX(t.id) FROM Tag t) * 2 < p.id')).toEqual([15, 16]);
      expect(await idsWhere(query, "TRIM('0' FROM p.sku) = CONCAT('KT-', 1) AND p.createdAt < CURRENT_DATE")).toEqual([
        1,
      ]);
      expect(await idsWhere(query, 'CASE WHEN p.id > 1 THEN 1 ELSE NULL END IS NULL')).toEqual([1]);
      const ordered = query('SELECT p.id FROM Product p ORDER BY COALESCE(p.weight, 99) DESC, -p.id').setMaxResults(3);
      expect(await ordered.getSingleColumnResult()).toEqual([13, 9, 4]);
      const grouped = query(
        'SELECT COUNT(o) AS count FROM Order o GROUP BY LENGTH(o.status) HAVING count > 1 ORDER BY count',
      );
      expect(await grouped.getSingleColumnResult()).toEqual([4, 5]);
    });

    it('compares with ALL, ANY and SOME, also over no rows and over nulls', async (_, query) => {
      const sizes = '(SELECT t.id FROM Tag t WHERE t.id > :least)';
      const weights = (alias) => `(SELECT ${alias}.weight FROM Product ${alias})`;
      expect(await idsWhere(query, `p.id < ALL ${sizes}`, { least: 2 })).toEqual([1, 2]);
      expect(await idsWhere(query, `p.id = ANY ${sizes}`, { least: 5 })).toEqual([6, 7]);
      expect(await idsWhere(query, `p.id < ALL ${sizes}`, { least: 99 })).toHaveLength(16);
      expect(await idsWhere(query, `p.id = SOME ${sizes}`, { least: 99 })).toEqual([]);
      expect(await idsWhere(query, `p.id + 9 > ALL ${weights('x')} OR NOT p.id + 9 > ALL ${weights('y')}`)).toEqual([]);
      expect(
        await idsWhere(
          query,
          'p.id >= ALL (SELECT x.id FROM Product x WHERE x.category = p.category) AND p.category = 7',
        ),
      ).toEqual([15]);
      const having = 'HAVING COUNT(o) >= ALL (SELECT COUNT(x) FROM Order x GROUP BY x.status)';
      expect(await query(`SELECT o.status FROM Order o GROUP BY o.status ${having}`).getSingleColumnResult()).toEqual([
        'shipped',
      ]);
    });

    it('gives the right answers where Doctrine has faults', async (_, query) => {
      expect(await idsWhere(query, 'p.id NOT IN (:none, 1) AND p.id < 4', { none: [] })).toEqual([2, 3]);
      expect(await idsWhere(query, 'p.releasedOn = :day', { day: new Date('2024-02-29T00:00Z') })).toEqual([7]);
      expect(await idsWhere(query, 'p.releasedOn >= :at', { at: new Date('2024-02-29T12:00Z') })).toEqual([11, 15]);
      expect(await idsWhere(query, 'p.weight * 2 > :least', { least: 3.5 })).toEqual([2]);
      expect(await idsWhere(query, 'MOD(p.id + 1, 8) = 0')).toEqual([7, 15]);
      expect(await idsWhere(query, "DATE_DIFF(p.releasedOn, '2024-02-27') * 2 = 4")).toEqual([7]);
      expect(await idsWhere(query, 'SQRT(p.weight) IS NULL')).toEqual([4, 9, 13]);
      expect(await idsWhere(query, "SUBSTRING(p.name, :start, :length) = 'oos'", { start: 2, length: 3 })).toEqual([
        1, 15,
      ]);
      const [row] = await query('SELECT t, NEW Shop\\Dto\\Pair(t.label, 1.5) FROM Tag t WHERE t.id = 1').getResult();
      expect([row[0].id, row[1] instanceof Pair, Number(row[1].args[1])]).toEqual([1, true, 1.5]);
      const labels = await query('SELECT t.label FROM Tag t INDEX BY t.id WHERE t.id = 2').getResult();
      expect(labels).toEqual(new Map([[2, { label: 'gift' }]]));
    });

    it('compares and counts all columns of a composite id', async (em, query) => {
      const line = await em.find('OrderLine', { order: 1, lineNo: 2 });
      expect(await query('SELECT l FROM OrderLine l WHERE l = :line', { line }).getSingleResult()).toBe(line);
      expect(await query('SELECT l FROM OrderLine l WHERE l IN (:lines)', { lines: [line] }).getResult()).toEqual([
        line,
      ]);
      expect(await idsWhere(query, ':line MEMBER OF p.lines', { line }, 'Order')).toEqual([1]);
      expect(
        await query('SELECT COUNT(DISTINCT l) FROM Order o LEFT JOIN o.lines l, Tag t').getSingleScalarResult(),
      ).toBe(18);
    });

    it('updates the tables of a hierarchy from the values as they were', (_, query) =>
      shop.undone(async () => {
        const read = () => query('SELECT r.id, r.views, r.wordCount, r.rating FROM Review r ORDER BY r.id').getResult();
        const before = await read();
        const swap = 'UPDATE Review r SET r.views = r.wordCount, r.wordCount = r.views, r.rating = r.rating + :more';
        expect(await query(swap).execute({ more: 1 })).toBe(before.length);
        const swapped = before.map((row) => ({
          ...row,
          views: row.wordCount,
          wordCount: row.views,
          rating: row.rating + 1,
        }));
        expect(await read()).toEqual(swapped);
      }));
  });

  describe('parameters', () => {
    it('are bound, and like literals come back as they went in', async (em, query) => {
      const text = fc
        .array(fc.constantFrom("'", '\\', '?', '$1', ':a', '--', '%', '"', '`', 'é', '🎁', ' ', '\n', 'x'))
        .map((parts) => parts.join(''));
      const roundTrips = fc.asyncProperty(text, async (value) => {
        const dql = `SELECT CONCAT('<', :value) AS bound, ${em.createQueryBuilder().expr().literal(value)} AS written FROM Tag t WHERE t.id = :id`;
        expect(await query(dql, { value, id: 1 }).getResult()).toEqual([{ bound: `<${value}`, written: value }]);
      });
      await fc.assert(roundTrips, { seed: 1, numRuns: 25 });
      const [{ sql, parameters }] = await shop.statementsOf(() =>
        idsWhere(query, '1-:n = p.id AND p.name <> :s', { n: -5, s: 'secret' }),
      );
      expect([/secret|-5/.test(sql), parameters]).toEqual([false, [-5, 'secret']]);
    });

    it('may be references, sets, collections, classes and bigints', async (em, query) => {
      const { tags } = await em.find(Product, 1);
      expect(await idsWhere(query, 'p IN (:tags)', { tags }, 'Tag')).toEqual([1, 2]);
      expect(await idsWhere(query, 'p IN (:all)', { all: new Set([em.getReference(Tag, 3), 4]) }, 'Tag')).toEqual([
        3, 4,
      ]);
      expect(await idsWhere(query, 'p INSTANCE OF :type AND p.id < 5', { type: Video }, 'Content')).toEqual([4]);
      expect(await idsWhere(query, 'p.sizeBytes = :size', { size: 9007199254740993n }, 'Video')).toEqual([4]);
      expect(await idsWhere(query, 'p.sizeBytes = :size', { size: 9007199254740992n }, 'Video')).toEqual([]);
      expect(await idsWhere(query, 'p.sku = :zero OR p.sku IN (:no)', { zero: 0, no: [false] })).toEqual([]);
      expect(await idsWhere(query, 'p.id = :huge OR p.id < :fraction', { huge: 2 ** 40, fraction: 1.5 })).toEqual([1]);
    });

    it('are converted by the field that they are assigned to, or by a stated type', (em, query) =>
      shop.undone(async () => {
        await query(
          'UPDATE Product p SET p.attributes = :map, p.keywords = :list, p.description = :text, p.releasedOn = :day WHERE p.id = 1',
        )
          .setParameter('text', { a: 1 }, 'json')
          .execute({ map: { size: [1] }, list: ['a', 'b'], day: new Date('2030-01-02T10:00Z') });
        expect(await idsWhere(query, "p.releasedOn = '2030-01-02'")).toEqual([1]);
        expect(await em.find(Product, 1)).toMatchObject({
          attributes: { size: [1] },
          keywords: ['a', 'b'],
          description: '{"a":1}',
        });
      }));

    it('are refused with their name when they cannot be right', async (em, query) => {
      const faults = [
        [{ id: { $gt: 0 } }, /Cannot bind "id".*an object/],
        [{ id: [1, 2] }, /A list can only stand in IN/],
        [{ id: Number.NaN }, /finite number/],
        [{ id: new Tag() }, /no id yet/],
        [{ id: em.getReference(Order, 1) }, /where a Shop\\Entity\\Tag belongs/],
        [{ ID: 1 }, /"id" has no value. The query was given "ID"/],
        [{ id: 1, other: 2 }, /"other" is set/],
        [{ id: undefined }, /undefined/],
      ];
      for (const [values, message] of faults) {
        const error = await errorOf(() => idsWhere(query, 'p = :id', values, 'Tag'));
        expect(error).toMatchObject({ code: 'parameter', message: expect.stringMatching(message) });
      }
      const ids = Array.from({ length: 40_000 }, (_, id) => id);
      expect((await errorOf(idsWhere(query, 'p.id IN (:ids)', { ids }))).code).toBe('limit_exceeded');
    });
  });

  describe('extensions', () => {
    it('are functions from a class or a factory, with a syntax and a type of their own', async () => {
      const em = shop.manager({ functions: { replace: Replace, FLAG: (name) => new Flag(name) } });
      const dql =
        "SELECT Replace(t.label, :from, 'EE') AS a, REPLACE(t.label, 'e') AS b, flag(unless t.id = 2 OR t.id = 3) AS c FROM Tag t WHERE t.id = 1";
      expect(await em.createQuery(dql).setParameter('from', 'ee').getResult()).toEqual([
        { a: 'stEEl', b: 'stl', c: true },
      ]);
      const error = await errorOf(em.createQuery('SELECT REPLACE(t.label) FROM Tag t').getResult());
      expect(error).toMatchObject({ code: 'syntax', position: 22 });
    });

    it('are filters, which reach roots, joins, subselects, collection tests and changes', () =>
      shop.undone(async () => {
        const em = shop.manager({}, { filters: { above: { class: AboveFilter } } });
        const column = (dql) => em.createQuery(dql).getSingleColumnResult();
        const all = 'SELECT p.id FROM Product p WHERE p.id = 1 OR p.id > 13 ORDER BY p.id';
        expect(await column(all)).toEqual([1, 14, 15, 16]);
        em.filters.enable('above').setParameter('id', 14);
        expect(await column(all)).toEqual([15, 16]);
        expect(await column('SELECT p.id FROM Tag t JOIN t.products p WHERE t.id = 1')).toEqual([15]);
        expect(await column('SELECT SIZE(t.products) FROM Tag t WHERE t.id = 1')).toEqual([1]);
        expect(await column('SELECT t.id FROM Tag t WHERE t.id IN (SELECT p.id FROM Product p)')).toEqual([]);
        expect(await column('SELECT r.id FROM Review r')).toEqual([]);
        em.filters.enable('above').setParameter('id', 15);
        expect(await column(all)).toEqual([16]);
        expect(await em.createQuery('UPDATE Product p SET p.stock = 0').execute()).toBe(1);
        expect(await em.createQuery('DELETE FROM Product p').execute()).toBe(1);
        expect(await em.createQuery('DELETE FROM Article a').execute()).toBe(0);
      }));
  });
}
