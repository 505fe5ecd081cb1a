import * as fc from 'fast-check';
import { ArrayCollection, Criteria, load } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Category, Order, Product, Tag } from '../../support/shop/index.ts';

const expr = Criteria.expr();
const where = (expression) => Criteria.create().where(expression);
const idsOf = (entities) => entities.map(({ id }) => id);

const VALUES = {
  name: ['Café Cup', 'café cup', 'Iron Kettle', 'Iron Kettle ', 'a', 'Z', '抹茶', '🎁', ''],
  description: ['flexible edge', 'Free with any order 🎁', '\uFFFD', 'P', null],
  stock: [0, 7, '12', 6.5, -2],
  weight: [0.25, 0.85, 1, null],
  'price.amount': ['49.90', '49.9', 120, '9.00', 12.505],
  available: [true, false],
  releasedOn: [new Date('2024-02-29T00:00Z'), new Date('2023-03-15T18:00Z'), '2024-01-01', null],
  createdAt: [new Date('2023-02-28T21:00:00.500Z'), new Date('2023-04-01T00:00Z')],
};
const pick = (...values) => fc.constantFrom(...values);
const comparison = fc.oneof(
  ...Object.entries(VALUES).flatMap(([field, values]) => [
    fc
      .tuple(pick('eq', 'neq', 'lt', 'lte', 'gt', 'gte'), pick(...values))
      .map(([name, value]) => expr[name](field, value)),
    fc.tuple(pick('in', 'notIn'), fc.subarray<unknown>(values)).map(([name, list]) => expr[name](field, list)),
  ]),
  {
    weight: 4,
    arbitrary: fc
      .tuple(
        pick('contains', 'startsWith', 'endsWith'),
        pick('name', 'description'),
        pick('K', 'k', 'e', 'é', '%', '_', '🎁', 'Kettle', ' ', ''),
      )
      .map(([name, field, text]) => expr[name](field, text)),
  },
  fc
    .tuple(pick('eq', 'neq'), pick('owner', 'category'), pick(1, '4', 7, null))
    .map(([name, field, id]) => expr[name](field, id)),
  pick(expr.isNull('attributes'), expr.isNotNull('keywords'), expr.memberOf('tags', 2)),
);
const condition = fc.oneof(
  comparison,
  comparison.map(expr.not),
  fc
    .tuple(pick('andX', 'orX'), fc.array(comparison, { maxLength: 3 }))
    .map(([name, parts]) => expr.not(expr[name](...parts))),
);
const anyCriteria = fc
  .tuple(
    condition,
    fc.dictionary(pick(...Object.keys(VALUES), 'owner'), pick('ASC', 'DESC'), { maxKeys: 2 }),
    pick(0, 0, 1),
    pick(null, null, 3),
  )
  .map(([expression, order, first, most]) =>
    where(expression).orderBy(order).setFirstResult(first).setMaxResults(most),
  );

export function describeCriteria(shop, it) {
  describe('criteria', () => {
    it('give the same answer in memory and in SQL', (em) =>
      shop.undone(async () => {
        await shop.connection.executeStatement(
          'INSERT INTO product_tag (product_id, tag_id) SELECT id, 7 FROM product',
        );
        const [loaded, other] = [await em.find(Tag, 7), shop.manager()];
        await load(loaded, 'products.tags');
        const unloaded = await other.find(Tag, 7);
        const sizes = new Set();
        const agrees = fc.asyncProperty(anyCriteria, async (criteria) => {
          const inMemory = idsOf(await loaded.products.matching(criteria));
          expect(idsOf(await unloaded.products.matching(criteria))).toEqual(inMemory);
          sizes.add(inMemory.length);
        });
        await fc.assert(agrees, { seed: 1, numRuns: 200 });
        expect([loaded.products.isLoaded, unloaded.products.isLoaded, sizes.size > 10]).toEqual([true, false, true]);
      }));

    it('keep to the collection and its order, on an extra-lazy one and on both sides of a many-to-many', async (em) => {
      const cases = [
        [Category, 7, 'products', where(expr.gt('stock', 3)), [1, 15]],
        [Category, 1, 'children', Criteria.create(), [4, 3, 5]],
        [Product, 1, 'tags', where(expr.startsWith('label', 'g')), [2]],
        [Tag, 2, 'products', where(expr.lt('id', 4)).orderBy({ id: 'DESC' }), [2, 1]],
      ];
      for (const [entity, id, property, criteria, ids] of cases) {
        await runInScope(async () => {
          const collection = (await em.find(entity, id))[property];
          expect([idsOf(await collection.matching(criteria)), collection.isLoaded]).toEqual([ids, false]);
          expect(idsOf(await (await collection.load()).matching(criteria))).toEqual(ids);
        });
      }
    });

    it('match on a repository, by entities and with composite ids', async (em) => {
      const order = em.getReference(Order, 1);
      const lines = await em
        .getRepository('OrderLine')
        .matching(where(expr.eq('order', order)).orWhere(expr.eq('order', new Order())));
      expect(lines.map(({ lineNo }) => lineNo)).toEqual([1, 2]);
      expect(await order.lines.matching(where(expr.eq('quantity', 2)))).toEqual([lines[1]]);
    });

    it('refuse the same things in memory and in SQL', async (em) => {
      const { products } = await em.find(Category, 7);
      const faults = [
        [expr.eq('name', { $ne: '' }), 'invalid_criteria'],
        [expr.eq('stock', 'many'), 'invalid_criteria'],
        [expr.eq('owner', em.getReference(Tag, 1)), 'invalid_criteria'],
        [expr.contains('stock', '1'), 'invalid_criteria'],
        [expr.eq('id = 1 OR 1', 1), 'unknown_property'],
      ];
      const codes = () =>
        Promise.all(faults.map(async ([fault]) => (await errorOf(products.matching(where(fault)))).code));
      expect(await codes()).toEqual(faults.map(([, code]) => code));
      await products.load();
      expect(await codes()).toEqual(faults.map(([, code]) => code));
      expect(() => expr.eq('name', undefined)).toThrow('undefined');
    });

    it('match plain objects in an ArrayCollection', async () => {
      const items = new ArrayCollection([
        { id: 1, at: new Date(5), size: { n: 10n } },
        { id: 2, at: null, size: { n: 9n } },
        { id: 3, at: new Date(5), size: null },
      ]);
      expect(idsOf(await items.matching(where(expr.eq('at', new Date(5))).orderBy({ 'size.n': 'ASC' })))).toEqual([
        3, 1,
      ]);
      expect(idsOf(await items.matching(where(expr.lt('size.n', 10))))).toEqual([2]);
      expect((await errorOf(items.matching(where(expr.isNull('sise'))))).message).toContain('Did you mean "size"?');
    });
  });
}
