import { isLoaded, load } from 'partita/orm';
import { describe, expect } from 'vitest';
import { openShopFile } from '../../support/databases.ts';
import * as shop from '../../support/shop/index.ts';
import { make, save } from '../harness.ts';

const { Article, BankTransfer, CardPayment, Content, Money, Order, OrderLine, Payment, Product, Review, User, Video } =
  shop;

export function doctrineDatabase(orm, platform) {
  describe('the database that Doctrine made', () => {
    orm.test('gives every row as the class that its discriminator names', async (em) => {
      const classes = {
        page: Content,
        article: Article,
        review: Review,
        video: Video,
        card: CardPayment,
        transfer: BankTransfer,
      };
      for (const [root, table, column] of [
        [Content, 'content', 'kind'],
        [Payment, 'payment', 'method'],
      ] as any) {
        const rows = await em.connection.fetchAll(`SELECT id, ${column} AS kind FROM ${table} ORDER BY id`);
        const entities = await em.getRepository(root).findAll();
        expect(entities.map((entity) => [entity.id, entity.constructor])).toEqual(
          rows.map(({ id, kind }) => [id, classes[kind]]),
        );
        expect(new Set(entities.map((entity) => entity.constructor)).size).toBeGreaterThan(1);
      }
    });

    orm.test('is not written to by a flush after every entity and relation was loaded', async (em) => {
      for (const metadata of em.metadata.all) {
        const entities = await em.getRepository(metadata.name).findAll({ load: Object.keys(metadata.associations) });
        expect(entities.length).toBeGreaterThan(0);
        expect(entities.every(isLoaded)).toBe(true);
      }
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });

    orm.test('gives each column type as its JavaScript value', async (em) => {
      const user = await em.find(User, 1);
      expect(user).toMatchObject({ createdAt: new Date('2023-01-08T13:00:00Z'), updatedAt: null, active: true });
      expect(user.roles).toBeInstanceOf(Array);
      expect((await em.find(Video, 4)).sizeBytes).toBe('9007199254740993');
      const line = await em.find(OrderLine, { order: 1, lineNo: 2 });
      expect(line.unitPrice).toStrictEqual(make(Money, { amount: '12.50', currency: 'EUR' }));
      expect((await load(line.order)).id).toBe(1);
    });

    orm.test('gets the same rows again when copies of all its entities are persisted', async (em) => {
      const copies = new Map();
      for (const metadata of em.metadata.all.filter(({ name, root }) => name === root)) {
        for (const entity of await em.getRepository(metadata.name).findAll()) {
          await load(entity, ...Object.keys(em.metadata.ofInstance(entity).associations));
          copies.set(entity, Object.create(entity.constructor.prototype));
        }
      }
      for (const [entity, copy] of copies) {
        const { fields, associations } = em.metadata.ofInstance(entity);
        for (const key of Object.keys(fields).map((name) => name.split('.')[0])) {
          copy[key] = key === 'id' ? undefined : entity[key];
        }
        for (const { name, toMany } of Object.values(associations).filter(({ owning }) => owning) as any) {
          copy[name] = toMany ? entity[name].map((item) => copies.get(item)) : (copies.get(entity[name]) ?? null);
        }
      }
      const source = openShopFile();
      const tables = source
        .prepare("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
        .pluck()
        .all();
      source.close();
      const dump = async () => {
        const rows = {};
        for (const table of tables) {
          const all = await em.connection.fetchAll(`SELECT * FROM ${em.connection.platform.quoteIdentifier(table)}`);
          const withoutKeys = (key, value) => (/^id$|_id$/.test(key) ? value === null : value);
          rows[table] = all.map((row) => JSON.stringify(row, withoutKeys)).sort();
        }
        return rows;
      };
      const before = await dump();
      em.remove(...copies.keys());
      await em.flush();
      expect(Object.values(await dump()).flat()).toEqual([]);
      await save(em, ...copies.values());
      expect(await dump()).toEqual(before);
    });

    orm.test('gets dates, lists and JSON in the form that Doctrine writes', async (em) => {
      const user = make(User, {
        email: 'new@shop.example',
        name: 'Ærø',
        createdAt: new Date('2024-02-29T23:30:15.900+01:00'),
        birthDate: new Date('1990-05-01'),
        roles: ['a', 'b'],
        settings: { url: 'a/b', city: 'Tromsø' },
      });
      await save(em, user);
      const sql = 'SELECT created_at, updated_at, birth_date, roles, settings, active FROM shop_user WHERE id = ?';
      expect(await em.connection.fetchOne(sql, [user.id])).toEqual({
        created_at: '2024-02-29 22:30:15',
        updated_at: null,
        birth_date: '1990-05-01',
        roles: 'a,b',
        settings: '{"url":"a\\/b","city":"Troms\\u00f8"}',
        active: platform === 'postgresql' ? true : 1,
      });
    });

    orm.test('has only the changed columns of the changed tables updated', async (em) => {
      const review = await em.find(Review, 3);
      Object.assign(review, { rating: 1, views: 7 });
      const updates = await orm.queriesOf(() => em.flush());
      expect(updates.map((sql) => /^update .(\w+). set .(\w+). = \S+ where/.exec(sql).slice(1)).sort()).toEqual([
        ['content', 'views'],
        ['product_review', 'rating'],
      ]);
      em.clear();
      expect(await em.find(Content, 3)).toMatchObject({ rating: 1, views: 7 });
    });

    orm.test('takes an order whose lines have its new id in their keys', async (em) => {
      const price = make(Money, { amount: '5', currency: 'EUR' });
      const now = new Date();
      const order = make(Order, {
        number: 'N-1',
        createdAt: now,
        placedAt: now,
        total: price,
        customer: em.getReference(User, 1),
      });
      for (const lineNo of [2, 1]) {
        order.lines.add(
          make(OrderLine, { lineNo, quantity: 1, unitPrice: price, product: em.getReference(Product, 1) }),
        );
      }
      em.persist(order);
      await em.flush();
      expect(await em.find(OrderLine, { order, lineNo: 1 })).toBe(order.lines.last());
      em.clear();
      const { lines } = await em.find(Order, order.id, { load: ['lines'] });
      expect(lines.map((line) => [line.lineNo, line.unitPrice.amount])).toEqual([
        [1, '5.00'],
        [2, '5.00'],
      ]);
    });
  });
}
