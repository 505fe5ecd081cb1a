import { paginate, Paginator } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { ArrayLoader, Environment } from 'partita/twig';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Product, User } from '../../support/shop/index.ts';

const idsOf = (entities) => Array.from<any, number>(entities, ({ id }) => id);

export function describePagination(shop, it) {
  describe('pagination', () => {
    it('counts and pages root entities, with their whole collections', async (em) => {
      const builder = em
        .getRepository(User)
        .createQueryBuilder('u')
        .addSelect('o')
        .join('u.orders', 'o')
        .where('u.id < 3');
      const paginator = new Paginator(builder.setMaxResults(2));
      expect(await paginator.count()).toBe(2);
      expect((await Array.fromAsync<any>(paginator)).map(({ orders }) => orders.length)).toEqual([3, 3]);
    });

    it('gives each entity once and in the order of the whole result, for any order', async (_, query) => {
      const tagged = 'FROM Product p LEFT JOIN p.tags t LEFT JOIN p.reviews r';
      const queries = [
        `SELECT p, t ${tagged} ORDER BY t.label DESC, p.id`,
        `SELECT p, r ${tagged} ORDER BY r.title, r.rating DESC, p.id`,
        `SELECT p, t, p.stock * t.id AS HIDDEN n ${tagged} ORDER BY n, p.id`,
        `SELECT p, t ${tagged} ORDER BY (SELECT COUNT(l) FROM OrderLine l WHERE l.product = p), p.id`,
        `SELECT p, MAX(t.label) AS HIDDEN n ${tagged} GROUP BY p HAVING n IS NOT NULL ORDER BY n, p.id`,
        `SELECT p ${tagged} ORDER BY CASE WHEN t.id = 2 THEN 0 ELSE 1 END, p.id`,
      ];
      for (const dql of queries) {
        const all = await runInScope(async () => idsOf(await query(dql).getResult()));
        const pages = await runInScope(() => Promise.all([1, 2, 3].map((page) => paginate(query(dql), page, 6))));
        expect([dql, pages.flatMap(idsOf), pages[0].total]).toEqual([dql, all, all.length]);
      }
    });

    it('orders ties by id, and orders a DISTINCT query by what it does not select', async (_, query) => {
      const dql = 'SELECT DISTINCT p FROM Product p JOIN p.tags t WHERE t.id < :id ORDER BY t.label';
      const all = idsOf(await paginate(query(dql, { id: 2 }), 1, 16));
      expect(all).toEqual(all.toSorted((left, right) => left - right));
      expect(idsOf(await paginate(query(dql, { id: 2 }), 2, 2))).toEqual(all.slice(2, 4));
    });

    it('pages composite ids, records, plain rows and an offset without a limit', async (_, query) => {
      const lines = await paginate(
        query('SELECT l, p, t FROM OrderLine l JOIN l.product p LEFT JOIN p.tags t ORDER BY l.order, l.lineNo'),
        1,
        2,
      );
      expect([lines.total, lines.items.map(({ lineNo }) => lineNo)]).toEqual([18, [1, 2]]);
      const joined = 'SELECT p FROM Product p JOIN p.tags t ORDER BY p.id';
      expect(idsOf(await paginate(query(joined), 1, 3, { mode: 'array' }))).toEqual([1, 2, 3]);
      expect(idsOf(await new Paginator(query(joined).setFirstResult(11)).getResult())).toEqual([13, 15]);
      const statuses = await paginate(query('SELECT DISTINCT o.status FROM Order o ORDER BY o.status'), 2, 3);
      expect(statuses.toJSON()).toEqual({ items: [{ status: 'shipped' }], page: 2, limit: 3, total: 4, pageCount: 2 });
    });

    it('needs two statements when no join repeats the root', async (em) => {
      const builder = em.getRepository(Product).createQueryBuilder('p').addSelect('c').leftJoin('p.category', 'c');
      expect(await shop.statementsOf(() => paginate(builder, 2))).toHaveLength(2);
    });

    it('gives a page that a template loops over', async (em) => {
      const template =
        '{% for p in page %}{{ p.sku }}{{ loop.last ? "" : "," }}{% endfor %} {{ page.page }}/{{ page.pageCount }} of {{ page.total }}, {{ page.pages(3)|join }}';
      const page = await paginate(em.getRepository(Product).createQueryBuilder('p'), 1, 2);
      expect(await new Environment(new ArrayLoader({ template })).render('template', { page })).toBe(
        'KT-100,KT-200 1/8 of 16, 123',
      );
    });

    it('tells where a page is', async (em) => {
      const builder = em.getRepository(Product).createQueryBuilder('p');
      const page = await paginate(builder, 6, 3);
      expect(page).toMatchObject({
        length: 1,
        page: 6,
        pageCount: 6,
        total: 16,
        previous: 5,
        next: null,
        isOutOfRange: false,
      });
      expect([page.pages(3), (await paginate(builder, 3, 3)).pages(3), Array.from(page.map(({ id }) => id))]).toEqual([
        [4, 5, 6],
        [2, 3, 4],
        [16],
      ]);
      for (const number of [0, -1, 7, 1e30, 1.5, Number.NaN]) {
        expect(await paginate(builder, number, 3)).toMatchObject({ items: [], total: 16, isOutOfRange: true });
      }
      expect(await paginate(builder.clone().where('p.id = 0'))).toMatchObject({
        pageCount: 1,
        isOutOfRange: false,
        next: null,
      });
      for (const attempt of [paginate(builder, '1'), paginate(builder, 1, 0), paginate(builder.setMaxResults(5))].map(
        errorOf,
      )) {
        expect((await attempt).code).toBe('invalid_query');
      }
    });
  });
}
