import { Criteria } from 'partita/orm';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Group, Product, Review, Tag } from '../../support/shop/index.ts';

const idsOf = async (builder) => (await builder.getQuery().getResult()).map(({ id }) => id);

export function describeBuilder(shop, it) {
  describe('the query builder', () => {
    it('writes each clause in its place, whatever the order of the calls', async (em) => {
      const builder = em
        .createQueryBuilder()
        .orderBy('n', 'desc')
        .addOrderBy('t.id')
        .having('COUNT(p) > 1')
        .orHaving('t.id = 7')
        .andHaving('t.id > 2')
        .groupBy('t.id')
        .addGroupBy('t.label')
        .from(Tag, 't')
        .from(Group, 'g')
        .leftJoin('t.products', 'p', 'WITH', 'p.stock > :least')
        .innerJoin('p.category', 'c')
        .where('g.id = 1')
        .select('t.label')
        .addSelect(['COUNT(p) AS n'])
        .indexBy('t', 't.label')
        .distinct(false)
        .setParameter(':least', 0);
      expect(builder.dql).toBe(
        'SELECT t.label, COUNT(p) AS n FROM Shop\\Entity\\Tag t INDEX BY t.label LEFT JOIN t.products p WITH p.stock > :least ' +
          'INNER JOIN p.category c, Shop\\Entity\\Group g WHERE g.id = 1 GROUP BY t.id, t.label ' +
          'HAVING (COUNT(p) > 1 OR t.id = 7) AND t.id > 2 ORDER BY n DESC, t.id',
      );
      expect((await builder.getQuery().getResult()).get('compact')).toEqual({ label: 'compact', n: 4 });
    });

    it('keeps an OR inside the condition that has it, and nests no deeper than it must', async (em) => {
      const builder = em.getRepository(Tag).createQueryBuilder('t').where('t.id = 1 or t.id = 2').andWhere('t.id > 1');
      expect(await idsOf(builder)).toEqual([2]);
      Array.from({ length: 200 }).forEach(() => builder.andWhere('t.id > 0 OR t.id < 0'));
      expect(await idsOf(builder.orWhere('t.id = 7').orderBy('t.id'))).toEqual([2, 7]);
    });

    it('has expressions for the language', async (em) => {
      const builder = em.getRepository(Product).createQueryBuilder('p').orderBy('p.id');
      const expr = builder.expr();
      const reviews = em.createQueryBuilder().select('r.rating').from(Review, 'r').where('r.product = p');
      const cases = [
        [expr.andX(expr.gte('p.id', 2), expr.lt('p.id', 5), expr.orX()).add(expr.neq('p.id', 3)), [2, 4]],
        [expr.in('p.name', ["Chef's Knife", 'x']), [5]],
        [expr.orX(expr.in('p.id', []), expr.not(expr.notIn('p.id', [1]))), [1]],
        [expr.eq(expr.prod(expr.sum('p.id', 1), expr.diff(4, 2)), expr.abs(-8)), [3]],
        [expr.like(expr.lower(expr.concat('p.sku', expr.trim('p.name'))), expr.literal('kt-2%kettle')), [2]],
        [expr.andX(expr.between('p.id', 1, 4), expr.isNull('p.weight')), [4]],
        [expr.andX(expr.exists(reviews), expr.lte('p.id', 5), expr.eq(expr.mod('p.id', 4), 1)), [1, 5]],
        [expr.andX(expr.eq(5, expr.any(reviews)), expr.eq('p.id', 1)), [1]],
        [expr.eq(expr.substring('p.sku', 4), expr.literal('200')), [2]],
      ];
      for (const [condition, ids] of cases) {
        expect([String(condition), await idsOf(builder.where(condition))]).toEqual([String(condition), ids]);
      }
    });

    it('is independent of its clones and its queries', async (em) => {
      const builder = em
        .getRepository(Tag)
        .createQueryBuilder('t')
        .where('t.id < :id')
        .orderBy('t.id')
        .setParameter('id', 3);
      const [query, copy] = [builder.getQuery(), builder.clone().select('COUNT(t)').resetDQLPart('orderBy')];
      builder.setParameter('id', 2).andWhere('t.id > 0');
      expect([
        await idsOf(builder),
        (await query.getResult()).length,
        await copy.getQuery().getSingleScalarResult(),
      ]).toEqual([[1], 2, 2]);
    });

    it('updates and deletes', (em) =>
      shop.undone(async () => {
        const update = em
          .createQueryBuilder()
          .update(Product, 'p')
          .set('p.stock', 0)
          .set('p.weight', null)
          .where('p.id < 3');
        expect(await update.getQuery().execute()).toBe(2);
        const emptied = em
          .getRepository(Product)
          .createQueryBuilder('p')
          .delete()
          .where('p.stock = 0', 'p.weight IS NULL');
        expect((await errorOf(emptied.clone().join('p.tags', 't').getQuery().execute())).code).toBe('syntax');
        expect(await emptied.getQuery().execute()).toBe(3);
      }));

    it('takes criteria on its root and its joins', async (em) => {
      const { eq, gt } = Criteria.expr();
      const builder = em.getRepository(Product).createQueryBuilder('p').join('p.category', 'c');
      builder.addCriteria(Criteria.create().where(eq('c.slug', 'kettles')));
      builder.addCriteria(Criteria.create().where(gt('price.amount', 1)).orderBy({ id: 'desc' }).setMaxResults(2));
      expect(await idsOf(builder)).toEqual([15, 2]);
    });

    it('refuses a direction that is none, and a query without an entity', (em) => {
      expect(() => em.createQueryBuilder().orderBy('t.id', 'ASC, t.label')).toThrow('ASC or DESC');
      expect(() => em.createQueryBuilder().getQuery()).toThrow('from()');
    });
  });
}
