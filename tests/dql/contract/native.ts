import { ResultSetMapping } from 'partita/orm';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { BankTransfer, CardPayment, Category, Payment, Product, Tag } from '../../support/shop/index.ts';

export function describeNative(_shop, it) {
  const tags = () => new ResultSetMapping().addEntityResult(Tag, 't');

  describe('a native query', () => {
    it('gives managed entities with their joins, and typed values', async (em) => {
      const mapping = new ResultSetMapping()
        .addEntityResult(Product, 'p', { key: 'product' })
        .addJoinedEntityResult('t', 'p', 'tags', { prefix: 't_' })
        .addFieldResult('t', 'word', 'label')
        .addIndexBy('t', 'label')
        .addScalarResult('since', 'day', 'date');
      const sql = `SELECT p.*, t.id AS t_id, t.label AS word, p.released_on AS since FROM product p
        JOIN product_tag x ON x.product_id = p.id JOIN tag t ON t.id = x.tag_id
        WHERE p.id IN (:ids) AND p.category_id = :category AND p.name <> ':not' ORDER BY t.id`;
      const query = em
        .createNativeQuery(sql, mapping)
        .setParameters({ ids: [1, 3], category: em.getReference(Category, 7) });
      const { product, day } = await query.getSingleResult();
      expect(product).toBe(await em.find(Product, 1));
      expect([product.price.amount, product.tags.keys(), day]).toEqual([
        '49.90',
        ['steel', 'gift'],
        new Date('2023-03-15T00:00Z'),
      ]);
    });

    it('picks the class by the discriminator, and can be iterated', async (em) => {
      const mapping = new ResultSetMapping().addEntityResult(Payment, 'y').addMetaResult('y', 'kind', 'method');
      const query = em.createNativeQuery(
        'SELECT id, amount, method AS kind FROM payment WHERE id < ? ORDER BY id',
        mapping,
      );
      const payments = await Array.fromAsync(query.setParameter(1, 3).toIterable());
      expect(payments.map((payment) => payment.constructor)).toEqual([CardPayment, BankTransfer]);
    });

    it('says which column is missing or ambiguous', async (em) => {
      const faults = [
        ['SELECT label FROM tag', tags(), 'no column "id"'],
        ['SELECT t.*, p.id FROM tag t, product p', tags(), 'several columns "id"'],
        ['SELECT * FROM tag', tags().addFieldResult('t', 'label', 'labl'), 'Did you mean "label"?'],
        ['SELECT * FROM tag', tags().addScalarResult('total'), 'no column "total"'],
        ['SELECT id FROM payment', new ResultSetMapping().addEntityResult(Payment, 'y'), 'no column "method"'],
      ];
      for (const [sql, mapping, message] of faults) {
        expect((await errorOf(em.createNativeQuery(sql, mapping).getResult())).message).toContain(message);
      }
    });
  });
}
