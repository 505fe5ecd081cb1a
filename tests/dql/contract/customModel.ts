import { anyOf, Connection, Criteria, EntityManager, Type } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { mapClasses } from '../../support/mapping.ts';
import { Account, Code, Entry, Remark } from './ledger.ts';

const [LARGE, LARGER] = ['12345678901234567890.01', '12345678901234567890.02'];

class CodeType extends Type<Code> {
  storedAs = { type: 'string' } as const;
  toDatabase = (code) => code.text?.toUpperCase();
  fromDatabase = (text) => new Code(text.toLowerCase());
}

export function describeCustomModel(shop, it) {
  describe('a model with custom types, long decimals and polymorphic references', () => {
    let em;
    const column = (dql, values = {}) => em.createQuery(dql).setParameters(values).getSingleColumnResult();

    beforeAll(async () => {
      const connection = new Connection({ url: shop.url }, { types: { code: new CodeType() } });
      em = new EntityManager({ connection, metadata: await mapClasses([Account, Entry, Remark], { types: ['code'] }) });
      for (const table of [
        'account (code varchar(20) PRIMARY KEY, balance decimal(30, 2))',
        'entry (id integer PRIMARY KEY, booked integer, account_id varchar(20))',
        'remark (id integer PRIMARY KEY, subject_type varchar(20), subject_id varchar(20))',
      ]) {
        await connection.executeStatement(`CREATE TABLE ${table}`);
      }
      await runInScope(async () => {
        const make = (type, values) => Object.assign(new type(), values);
        const accounts = Object.entries({ a: LARGE, b: LARGER, c: '5.00' }).map(([text, balance]) =>
          make(Account, { code: new Code(text), balance }),
        );
        const entry = make(Entry, { id: 1, año: 2024, account: accounts[0] });
        em.persist(
          ...accounts,
          entry,
          ...[accounts[0], entry, null].map((subject, id) => make(Remark, { id, subject })),
        );
        await em.flush();
      });
    });
    afterAll(() => em.connection.close());

    it('converts a value object beside its field, its alias and a key that refers to it', async () => {
      const code = new Code('a');
      for (const condition of ['a.code = :code', 'a IN (:code)', 'e.account = :code', 'IDENTITY(e.account) = :code']) {
        const query = em.createQuery(`SELECT a.code FROM Account a LEFT JOIN a.entries e WHERE ${condition}`);
        expect(await query.setParameter('code', code).getResult()).toEqual([{ code }]);
      }
      const criteria = Criteria.create().where(Criteria.expr().eq('code', code));
      expect((await em.getRepository(Account).matching(criteria)).map(({ balance }) => balance)).toEqual([LARGE]);
    });

    it('loses no digit of a decimal, and orders it as a number', async () => {
      expect(await column('SELECT a.code FROM Account a WHERE a.balance = :sum', { sum: LARGER })).toEqual(['B']);
      expect(await column('SELECT a.code FROM Account a WHERE a.balance < :sum', { sum: '100' })).toEqual(['C']);
      const rows = await em.createQuery('SELECT a.balance FROM Account a ORDER BY a.balance, a.code').getResult();
      expect(rows).toEqual([{ balance: '5.00' }, { balance: LARGE }, { balance: LARGER }]);
    });

    it('keeps every digit in a list, and in a calculation where the database has decimals', async () => {
      const sums = [LARGE, LARGER];
      expect(await column('SELECT COUNT(a) FROM Account a WHERE a.balance IN (:sums)', { sums })).toEqual([2]);
      expect(await em.getRepository(Account).count({ balance: anyOf(sums) })).toBe(2);
      if (shop.database !== 'sqlite') {
        const dql = "SELECT a.balance + :cent, (a.balance - 1) - -:one FROM Account a WHERE a.code = 'A'";
        const query = em.createQuery(dql).setParameters({ cent: '0.01', one: 1 });
        expect(await query.getResult()).toEqual([{ 1: LARGER, 2: LARGE }]);
      }
    });

    it('keys a fetch-joined collection as its mapping says', async () => {
      const [account] = await em
        .createQuery('SELECT a, e FROM Account a JOIN a.entries e WHERE e.año > 0')
        .getArrayResult();
      expect(account.entries).toEqual(new Map([[2024, { id: 1, año: 2024 }]]));
    });

    it('compares a polymorphic reference with an entity, an alias and null', async () => {
      const [entry, account] = [await em.find(Entry, 1), await em.find(Account, new Code('a'))];
      expect(await column('SELECT r.id FROM Remark r WHERE r.subject = :entry', { entry })).toEqual([1]);
      expect(
        await column('SELECT r.id FROM Remark r WHERE r.subject IN (:all) ORDER BY r.id', { all: [entry, account] }),
      ).toEqual([0, 1]);
      expect(await column('SELECT r.id FROM Remark r JOIN Entry e WITH r.subject = e')).toEqual([1]);
      expect(await column('SELECT r.id FROM Remark r WHERE r.subject IS NULL')).toEqual([2]);
      expect((await em.createQuery('SELECT r FROM Remark r WHERE r.id = 1').getSingleResult()).subject).toBe(entry);
    });
  });
}
