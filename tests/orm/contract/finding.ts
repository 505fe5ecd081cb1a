import { anyOf, EntityNotFoundError, isLoaded, load, NotLoadedError, Repository } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { ArrayLoader, Environment } from 'partita/twig';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import * as shop from '../../support/shop/index.ts';
import { ids, make } from '../harness.ts';

const {
  Article,
  BankTransfer,
  CardPayment,
  Category,
  Content,
  Money,
  OrderLine,
  Payment,
  Product,
  Review,
  Tag,
  User,
  Video,
} = shop;
const LOAD = Symbol.for('partita.load');

export function finding(orm) {
  describe('finding', () => {
    orm.test('gives one object for a row, and asks for it once', async (em) => {
      const user = await em.find(User, 1);
      expect(await em.find('ShopBundle:User', '1')).toBe(user);
      expect(await em.find('Shop\\Model\\UserInterface', 1n)).toBe(user);
      expect(orm.log).toHaveLength(1);
      expect((await em.getRepository(User).findAll())[0]).toBe(user);
      expect(Object.getPrototypeOf(user)).toBe(User.prototype);
    });

    orm.scoped('gives overlapping scopes entities of their own', async (em) => {
      const names = Array.from({ length: 30 }, (_, index) => `name ${index}`);
      const seen = names.map((name) =>
        runInScope(async () => {
          (await em.find(User, 1)).name = name;
          return (await em.getRepository(User).findAll())[0].name;
        }),
      );
      expect(await Promise.all(seen)).toEqual(names);
    });

    orm.test('finds nothing for an id that no row has or can have', async (em) => {
      for (const id of [999, 'abc', '1 OR 1=1', 1.5, '', 99999999999, '9'.repeat(30), NaN]) {
        expect(await em.find(User, id)).toBeNull();
      }
      expect(await em.getRepository(User).findOneBy({ email: 'a\0b' })).toBeNull();
    });

    orm.test('never takes an object or an array for an operator', async (em) => {
      const users = em.getRepository(User);
      for (const value of [{ $ne: null }, { $gt: 0 }, [1, 2], Object.create(null), /./, undefined]) {
        expect((await errorOf(users.find(value))).code).toMatch(/^invalid_/);
        expect((await errorOf(() => em.getReference(User, value))).code).toMatch(/^invalid_/);
        expect((await errorOf(users.findOneBy({ email: value }))).code).toMatch(/^invalid_/);
        expect((await errorOf(users.findOneByEmail(value))).code).toMatch(/^invalid_/);
        expect((await errorOf(em.getRepository(Product).count({ owner: value }))).code).toMatch(/^invalid_/);
        expect((await errorOf(em.find(OrderLine, { order: value, lineNo: 1 }))).code).toMatch(/^invalid_/);
      }
      expect((await errorOf(users.findBy({ $or: [{ id: 1 }] }))).code).toBe('unknown_property');
      expect(orm.log).toEqual([]);
      expect(await users.findBy({ settings: { $ne: null } })).toEqual([]);
    });

    orm.test('compares fields, relations, embeddables, nulls and lists', async (em) => {
      const products = em.getRepository(Product);
      expect(ids(await products.findBy({ category: 4, owner: em.getReference(User, 7) }))).toEqual([6]);
      expect(ids(await products.findBy({ category: null }))).toEqual([13, 14]);
      expect(ids(await products.findBy({ category: anyOf([null, 2, 1]) }))).toEqual([12, 13, 14, 16]);
      expect(await products.findBy({ id: anyOf([]) })).toEqual([]);
      const { price, releasedOn, attributes } = await products.find(1);
      expect(ids(await products.findBy({ price, releasedOn, attributes }))).toEqual([1]);
      expect(ids(await products.findBy({ 'price.amount': Number(price.amount), id: 1 }))).toEqual([1]);
      expect(await products.count({ price: make(Money, { amount: '0.07', currency: 'EUR' }) })).toBe(0);
      expect(await em.getRepository(User).countByActive(false)).toBe(2);
      expect((await products.findOneBySku('KN_003')).id).toBe(7);
    });

    orm.test('orders and pages', async (em) => {
      const users = em.getRepository(User);
      expect(ids(await users.findAll({ orderBy: { loyaltyPoints: 'desc' }, limit: 3, offset: 1 }))).toEqual([1, 7, 2]);
      expect(ids(await users.findAll({ offset: 6 }))).toEqual([7, 8]);
      expect(await users.findAll({ limit: 0 })).toEqual([]);
    });

    orm.test('names a wrong property, order or option', async (em) => {
      const users = em.getRepository(User);
      expect((await errorOf(users.findBy({ emial: 'x' }))).message).toContain('Did you mean "email"?');
      expect((await errorOf(users.findBy({ orders: 1 }))).message).toContain('no column of its own');
      expect((await errorOf(users.findAll({ orderBy: { id: 'ASC; DROP TABLE tag' } }))).message).toContain(
        '"ASC" or "DESC"',
      );
      expect((await errorOf(users.findAll({ orderBy: { 'id; --': 'ASC' } }))).code).toBe('unknown_property');
      expect((await errorOf(users.findAll({ limit: '1; --' }))).message).toContain('whole number');
      expect((await errorOf(users.findAll({ name: 'ASC' }))).message).toContain('pass { orderBy: { name: ... } }');
      expect((await errorOf(users.findBy({ id: 99 }, { load: ['orders.line'] }))).message).toContain(
        'Did you mean "lines"?',
      );
    });

    orm.test('limits a subclass to its own rows, also when another class is in the identity map', async (em) => {
      expect(ids(await em.getRepository(BankTransfer).findAll())).toEqual([2, 4, 8, 9]);
      expect(await em.getRepository(Article).count()).toBe(9);
      expect(await em.find(Payment, 2)).toBeInstanceOf(BankTransfer);
      expect(await em.find(CardPayment, 2)).toBeNull();
      expect(await em.find(Video, 3)).toBeNull();
      expect(await em.find(Article, 3)).toBeInstanceOf(Review);
    });

    orm.test('keeps unflushed changes when a row is read again, until a refresh', async (em) => {
      const product = await em.find(Product, 1, { load: ['tags'] });
      product.name = 'changed';
      product.tags.add(await em.find(Tag, 7));
      await em.getRepository(Product).findAll({ load: ['tags'] });
      await em.createQuery('SELECT p, t FROM Product p JOIN p.tags t').getResult();
      expect([product.name, ids(product.tags)]).toEqual(['changed', [1, 2, 7]]);
      await em.refresh(product);
      expect([product.name, ids(await product.tags.load())]).toEqual(['Gooseneck Kettle', [1, 2]]);
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });

    orm.test('has one repository for all names of an entity', (em) => {
      expect(em.getRepository('UserInterface')).toBe(em.getRepository(User));
      expect(em.getRepository(User)).toBeInstanceOf(Repository);
      expect(em.getRepository('UserInterface').create()).toBeInstanceOf(User);
    });
  });

  describe('lazy loading', () => {
    orm.test('throws for what is not loaded, and says how to load it', async (em) => {
      const product = await em.find(Product, 1);
      const user = await em.find(User, 2);
      expect(product.owner).toBeInstanceOf(User);
      expect([product.owner.id, isLoaded(product.owner)]).toEqual([1, false]);
      for (const read of [
        () => product.owner.name,
        () => [...product.tags],
        () => product.reviews.length,
        () => user.profile,
      ]) {
        const error = await errorOf(read);
        expect(error).toBeInstanceOf(NotLoadedError);
        expect(error.message).toContain('await load(');
        await error[LOAD]();
        expect(read()).toBeTruthy();
      }
      expect([product.owner[LOAD], product.tags[LOAD]]).toEqual([undefined, undefined]);
    });

    orm.test('loads the owners and the tags of all products with one query each', async (em) => {
      const lines = [];
      for (const product of await em.getRepository(Product).findAll()) {
        lines.push([(await load(product.owner))?.name, (await product.tags.load()).map((tag) => tag.label)]);
      }
      expect(orm.log).toHaveLength(3);
      expect(lines[0]).toEqual(['Marit Solvang', ['steel', 'gift']]);
      expect(lines[13]).toEqual([undefined, []]);
    });

    orm.test('is done by a template itself, with one query for each relation', async (em) => {
      const page = `{% for p in products %}{{ p.owner.name ?? '-' }}/{{ p.owner.profile.city ?? '-' }}:{{ p.tags|map(t => t.label)|join(',') }};{% endfor %}`;
      const twig = new Environment(new ArrayLoader({ page }));
      const html = await twig.render('page', { products: await em.getRepository(Product).findAll() });
      expect([html.split(';')[0], html.split(';')[13], orm.log.length]).toEqual([
        'Marit Solvang/Tromsø:steel,gift',
        '-/-:',
        4,
      ]);
    });

    orm.test('shares a query between loads that start together', async (em) => {
      const products = await em.getRepository(Product).findAll();
      await Promise.all(products.flatMap((product) => [product.tags.load(), load(product.category)]));
      expect(orm.log).toHaveLength(3);
    });

    orm.test('loads a path with one query for each step', async (em) => {
      const users = await em.getRepository(User).findAll({ load: ['orders.lines.product', 'profile'] });
      expect(orm.log).toHaveLength(5);
      expect(users[0].orders.first().lines.first().product.sku).toBeTypeOf('string');
      expect(users.map((user) => user.profile?.id ?? null)).toEqual([2, 3, null, 1, null, 5, 4, null]);
    });

    orm.test('orders a collection as it is mapped', async (em) => {
      expect(ids(await em.getReference(Category, 1).children.load())).toEqual([4, 3, 5]);
    });

    orm.test('turns a reference into the class of its row', async (em) => {
      const content = em.getReference(Content, 3);
      expect(() => content.rating).toThrow(NotLoadedError);
      expect(await em.find(Content, 3)).toBe(content);
      expect([content.constructor, content.rating]).toEqual([Review, 5]);
    });

    orm.test('says so when a reference has no row', async (em) => {
      const user = em.getReference(User, 99);
      await expect(load(user)).rejects.toThrow('There is no User 99');
      expect(() => user.name).toThrow(EntityNotFoundError);
      expect(await em.find(User, 99)).toBeNull();
    });

    orm.test('answers for an extra-lazy collection without loading it', async (em) => {
      const { products } = em.getReference(Category, 4);
      expect(await products.count()).toBe(3);
      expect(await products.contains(em.getReference(Product, 5))).toBe(true);
      expect(await products.contains(em.getReference(Product, 1))).toBe(false);
      expect(ids(await products.slice(1, 5))).toEqual([6, 7]);
      expect([(await products.get(2)).id, await products.containsKey(3)]).toEqual([7, false]);
      products.add(await em.find(Product, 1), await em.find(Product, 5));
      products.remove(await em.find(Product, 6));
      expect([await products.count(), await products.contains(await em.find(Product, 6))]).toEqual([3, false]);
      expect(products.isLoaded).toBe(false);
      expect(ids(await products.load())).toEqual([5, 7, 1]);
    });

    orm.test('lets a detached entity load its relations, and manages none of them', async (em) => {
      const product = await em.find(Product, 1);
      em.clear();
      await load(product, 'owner', 'tags');
      product.owner.name = 'changed';
      expect([em.contains(product.owner), em.unitOfWork.size]).toEqual([false, 0]);
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });

    orm.test('guards what a partial query left out, and never writes it', async (em) => {
      const [product] = await em.createQuery('SELECT PARTIAL p.{id, name} FROM Product p WHERE p.id = 1').getResult();
      expect(() => product.sku).toThrow('left out by a PARTIAL query');
      Object.assign(product, { name: 'renamed', stock: 1 });
      await em.flush();
      expect(await load(product)).toMatchObject({ name: 'renamed', stock: 1, sku: 'KT-100', version: 4 });
      em.clear();
      expect(await em.find(Product, 1)).toMatchObject({
        name: 'renamed',
        stock: 1,
        sku: 'KT-100',
        price: product.price,
      });
    });

    orm.test('writes into JSON only what is loaded', async (em) => {
      const product = await em.find(Product, 1);
      expect(product.reviews.isLoaded).toBe(false);
      await load(product, 'tags');
      const json = JSON.parse(JSON.stringify(product));
      expect([json.owner, json.tags, 'reviews' in json]).toEqual([
        { id: 1 },
        [
          { id: 1, label: 'steel' },
          { id: 2, label: 'gift' },
        ],
        false,
      ]);
    });
  });
}
