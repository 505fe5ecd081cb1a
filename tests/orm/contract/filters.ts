import { EntityNotFoundError, load, SqlFilter } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Category, OrderLine, Product, Review, Tag, User } from '../../support/shop/index.ts';
import { ids } from '../harness.ts';

class OwnerFilter extends SqlFilter {
  addFilterConstraint(metadata, _alias, filter) {
    if (!('owner' in metadata.associations)) {
      return '';
    }
    const owned = `${filter.column('owner')} IN (${filter.getParameterList('owners')})`;
    return filter.hasParameter('orFree') ? `${owned} OR ${filter.column('owner')} IS NULL` : owned;
  }
}

class LabelFilter extends SqlFilter {
  addFilterConstraint(metadata, alias, filter) {
    return metadata.shortName === 'Tag' && filter.hasParameter('hidden')
      ? `${alias}.label <> ${filter.getParameter('hidden')}`
      : '';
  }
}

export const FILTERS = { owner: { class: OwnerFilter }, label: { class: LabelFilter, enabled: true } };

export function filters(orm) {
  describe('filters', () => {
    orm.test('apply to every finder, also for an entity that is in memory', async (em) => {
      const products = em.getRepository(Product);
      await products.find(2);
      em.filters.enable('owner').setParameter('owners', [em.getReference(User, 1)]);
      expect([await products.find(2), await products.findOneBySku('KT-200'), await products.count()]).toEqual([
        null,
        null,
        4,
      ]);
      expect(ids(await products.findAll({ offset: 1, limit: 2 }))).toEqual([5, 10]);
      em.filters.getFilter('owner').setParameter('owners', [2]).setParameter('orFree', true);
      expect(ids(await em.getRepository(Review).findBy({ id: 3 }))).toEqual([3]);
      expect(ids(await em.getRepository(Review).findAll())).toEqual([3, 7, 10]);
      em.filters.getFilter('owner').setParameter('owners', []);
      expect(ids(await em.getRepository(Review).findAll())).toEqual([10]);
      em.filters.disable('owner');
      expect(await products.count()).toBe(16);
    });

    orm.test('apply to every kind of relation', async (em) => {
      em.filters.enable('owner').setParameter('owners', [7]);
      const { products } = em.getReference(Category, 4);
      expect([await products.count(), ids(await products.slice(0)), ids(await products.load())]).toEqual([1, [6], [6]]);
      expect(ids(await em.getReference(Tag, 5).products.load())).toEqual([6, 11]);
      const line = await em.find(OrderLine, { order: 1, lineNo: 2 });
      await expect(load(line.product)).rejects.toThrow(EntityNotFoundError);
      em.filters.disable('owner');
      expect((await load(line.product)).sku).toBe('TW-010');
    });

    orm.test('leave alone the rows that they hide from a collection', async (em) => {
      em.filters.getFilter('label').setParameter('hidden', 'steel');
      const { tags } = await em.find(Product, 1, { load: ['tags'] });
      tags.set([em.getReference(Tag, 7)]);
      await em.flush();
      expect(await em.connection.fetchColumn('SELECT tag_id FROM product_tag WHERE product_id = 1 ORDER BY 1')).toEqual(
        [1, 7],
      );
    });

    orm.test('bind their parameters', async (em) => {
      em.filters.getFilter('label').setParameter('hidden', "x' OR 1=0 AND 'a'='a");
      expect(await em.getRepository(Tag).count()).toBe(7);
      expect(orm.log.join()).not.toContain('1=0');
    });

    orm.scoped('belong to one scope, and may be off for one call tree', async (em) => {
      const count = () => em.getRepository(Tag).count();
      em.filters.getFilter('label').setParameter('hidden', 'gift');
      em.reset();
      expect(await Promise.all([em.filters.without('label', count), count(), runInScope(count)])).toEqual([7, 6, 7]);
    });

    orm.test('name a missing parameter and an unknown filter', async (em) => {
      em.filters.enable('owner');
      expect((await errorOf(em.find(Product, 1))).message).toContain("setParameter('owners', value)");
      expect(() => em.filters.enable('owners')).toThrow('Did you mean "owner"?');
    });
  });
}
