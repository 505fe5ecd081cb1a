import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { AbstractEntity, loadShop, OwnedEntity, Review, SHOP_CASES, User } from '../support/shop/index.ts';
import { comparable, namesOf } from './support.ts';

const { tables } = JSON.parse(readFileSync(join(SHOP_CASES, 'schema.json'), 'utf8'));
const shop = await loadShop('yml');

describe('the shop model', () => {
  it.each(['xml', 'decorators'])('has the same metadata from %s as from YAML', async (format) => {
    expect(comparable(await loadShop(format))).toEqual(comparable(shop));
  });

  it("has Doctrine's tables, with their columns, types and primary keys", () => {
    const derived = {};
    const add = (table, columns, primaryKey) => {
      derived[table] ??= { columns: {}, primaryKey };
      columns.forEach(({ name, column = name, type }) => (derived[table].columns[column] = type));
    };
    for (const entity of shop.all) {
      const own = (all) => Object.values(all).filter(({ declaredBy, id }) => id || declaredBy === entity.name);
      const keys = own(entity.associations).flatMap(({ joinColumns }) => joinColumns);
      const discriminator = entity.discriminator && entity.root === entity.name ? [entity.discriminator.column] : [];
      add(entity.table.name, [...own(entity.fields), ...keys, ...discriminator], entity.identifierColumns);
      for (const { joinTable } of own(entity.associations).filter((one) => one.owning && one.joinTable)) {
        const columns = [...joinTable.joinColumns, ...joinTable.inverseJoinColumns];
        add(joinTable.name, columns, namesOf(columns));
      }
    }
    const expected = Object.entries(tables).map(([name, { columns, primaryKey }]) => [
      name,
      { columns: Object.fromEntries(columns.map((column) => [column.name, column.type])), primaryKey },
    ]);
    expect(derived).toEqual(Object.fromEntries(expected));
  });

  it('describes a joined hierarchy through its mapped superclasses', () => {
    expect(shop.get(Review)).toMatchObject({
      root: 'Shop\\Entity\\Content',
      parents: ['Shop\\Entity\\Article', 'Shop\\Entity\\Content'],
      discriminator: { column: { name: 'kind', length: 255 }, value: 'review' },
      fields: { createdAt: { declaredBy: 'Shop\\Entity\\Content' }, body: { declaredBy: 'Shop\\Entity\\Article' } },
      associations: {
        owner: { target: 'Shop\\Entity\\User', joinColumns: [{ onDelete: 'SET NULL', nullable: true }] },
      },
    });
  });

  it('gives each side of a many-to-many the join table from its own point of view', () => {
    const { joinColumns, inverseJoinColumns } = shop.get('Group').associations.members.joinTable;
    expect([namesOf(joinColumns), namesOf(inverseJoinColumns)]).toEqual([['group_id'], ['member_id']]);
  });
});

describe('the registry', () => {
  it.each([
    User,
    'Shop\\Entity\\User',
    '\\Shop\\Entity\\User',
    'ShopBundle:User',
    'User',
    'Shop\\Model\\UserInterface',
    'UserInterface',
  ])('finds an entity by %s', (name) => {
    expect(shop.get(name).name).toBe('Shop\\Entity\\User');
  });

  it('names the entities that a superclass may mean', () => {
    expect(() => shop.get(OwnedEntity)).toThrow('may mean Shop\\Entity\\Content or Shop\\Entity\\Product');
    expect(shop.has(AbstractEntity)).toBe(true);
  });

  it('suggests a near name, and knows nothing that objects inherit', () => {
    expect(() => shop.get('Prodcut')).toThrow('Did you mean "Product"?');
    expect(['constructor', '__proto__', 'constructor:User', Date].map((name) => shop.find(name))).toEqual(
      Array(4).fill(undefined),
    );
  });

  it('finds the metadata of an instance, also of an unmapped subclass', () => {
    expect(shop.ofInstance(new (class extends Review {})()).shortName).toBe('Review');
    expect(shop.ofInstance({})).toBeUndefined();
  });
});
