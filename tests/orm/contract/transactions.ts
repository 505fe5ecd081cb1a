import { setTimeout } from 'node:timers/promises';
import { Connection, LockMode, OptimisticLockError } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { afterEach, describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Author, Book, Loan, Shelf, Slot } from '../fixtures/library.ts';
import { make, save } from '../harness.ts';

const author = (name) => make(Author, { name });

export function transactions(orm, platform) {
  /** What another request sees. */
  const names = () => runInScope(() => orm.connection.fetchColumn('SELECT name FROM author ORDER BY name'));
  const insert = (name) => orm.connection.executeStatement('INSERT INTO author (name, version) VALUES (?, 1)', [name]);

  describe('transactions', () => {
    afterEach(async () => {
      await orm.connection.executeStatement('DELETE FROM book');
      await orm.connection.executeStatement('DELETE FROM author');
    });

    orm.scoped('flush and commit at the end, and show others nothing before', async (em) => {
      const result = await em.transactional(async () => {
        await save(em, author('Ann'));
        await insert('Bob');
        em.persist(author('Cy'));
        expect([await em.getRepository(Author).count(), await names()]).toEqual([2, []]);
        return 'done';
      });
      expect([result, await names(), em.connection.isTransactionActive]).toEqual(['done', ['Ann', 'Bob', 'Cy'], false]);
    });

    orm.scoped('leave nothing of a failed flush, and close the manager of that scope only', async (em) => {
      await insert('Bob');
      const ann = author('Ann');
      em.persist(make(Book, { title: 'A' }), ann, author('Bob'));
      expect(await errorOf(em.flush())).toMatchObject({ name: 'DatabaseError', code: 'unique_violation' });
      expect([await names(), await em.connection.fetchValue('SELECT COUNT(*) FROM book'), ann.id]).toEqual([
        ['Bob'],
        0,
        undefined,
      ]);
      for (const use of [
        () => em.flush(),
        () => em.persist(author('Cy')),
        () => em.find(Author, 1),
        () => em.createQuery('SELECT a FROM Author a').getResult(),
      ]) {
        expect(await errorOf(use)).toMatchObject({
          code: 'manager_closed',
          message: expect.stringContaining('reset()'),
        });
      }
      expect([em.isOpen, await runInScope(() => em.isOpen)]).toEqual([false, true]);
      em.reset();
      await save(em, ann);
      expect(await names()).toEqual(['Ann', 'Bob']);
    });

    orm.scoped('make new again the entities whose rows were rolled back', async (em) => {
      const ann = make(Author, { name: 'Ann', books: [make(Book, { title: 'A' })] as any });
      const attempt = () =>
        em.transactional(async () => {
          em.persist(ann);
          await em.flush();
          throw new RangeError(typeof ann.id);
        });
      await expect(attempt()).rejects.toThrow('number');
      expect([ann.id, ann.books.first().id]).toEqual([undefined, undefined]);
      em.reset();
      await save(em, ann);
      expect((await em.find(Author, ann.id, { load: ['books'] })).books.first().title).toBe('A');
    });

    orm.scoped('roll back only the savepoint of a nested transaction that fails', async (em) => {
      await em.transactional(async () => {
        await save(em, author('Ann'));
        await em.transactional(() => em.persist(author('Bob')));
        await expect(em.transactional(() => em.persist(author('Cy'), author('Ann')))).rejects.toThrow('refused');
        em.reset();
        em.persist(author('Di'));
      });
      expect(await names()).toEqual(['Ann', 'Bob', 'Di']);
    });

    orm.scoped('close the manager after a rollback only when its entities are wrong', async (em) => {
      const fail = (work) => errorOf(em.transactional(async () => Promise.reject(new Error(`stop ${await work()}`))));
      await fail(() => insert('Ann'));
      expect(em.isOpen).toBe(true);
      await fail(() => em.persist(author('Bob')));
      expect(em.isOpen).toBe(false);
      em.reset();
      await em.connection.beginTransaction();
      await save(em, author('Cy'));
      await em.connection.rollBack();
      expect([em.isOpen, await names()]).toEqual([false, []]);
    });

    orm.scoped('call back after the outermost commit, and never after a rollback', async ({ connection }) => {
      const calls = [];
      await connection.transactional(async () => {
        await connection.transactional(() => connection.afterCommit(async () => calls.push(await names())));
        await errorOf(
          connection.transactional(() =>
            connection.afterCommit(() => calls.push('lost')).then(() => Promise.reject(new Error('no'))),
          ),
        );
        await insert('Ann');
        expect(calls).toEqual([]);
      });
      expect(calls).toEqual([['Ann']]);
    });

    orm.scoped('roll back what a scope leaves open', async ({ connection }) => {
      await runInScope(() => connection.beginTransaction().then(() => insert('Ann')));
      await insert('Bob');
      expect(await names()).toEqual(['Bob']);
      await expect(connection.commit()).rejects.toThrow('no transaction to end');
      await expect(connection.executeStatement('BEGIN')).rejects.toThrow('Use transactional()');
    });

    orm.scoped('run side by side in one scope and in many, without a deadlock', async (em) => {
      const write = (name) => em.transactional(async () => em.persist(author(`${name}${await setTimeout(1, '')}`)));
      const flush = (name) => (em.persist(author(name)), em.flush());
      await Promise.all([
        write('a'),
        flush('b'),
        flush('c'),
        em.transactional(() => Promise.all([write('d'), write('e'), insert('f')])),
        ...Array.from({ length: 20 }, (_, index) => runInScope(() => write(`g${index}`))),
      ]);
      expect(await names()).toHaveLength(26);
    });

    orm.scoped('lose no cascade and no event of what is persisted while a flush is under way', async (em) => {
      const listener = ({ entity }) => entity instanceof Book && (entity.title += '!');
      em.eventManager.addEventListener('prePersist', listener);
      const write = async (_, index) => {
        for (let tick = 0; tick < index * 3; tick++) {
          await (tick === 60 ? setTimeout(1) : undefined);
        }
        const added = author(`${index}`);
        em.persist(added);
        added.books.add(make(Book, { title: 'A' }));
        await em.flush();
      };
      await Promise.all(Array.from({ length: 30 }, write)).finally(() =>
        em.eventManager.removeEventListener('prePersist', listener),
      );
      expect(await em.connection.fetchColumn('SELECT title FROM book')).toEqual(Array(30).fill('A!'));
    });

    orm.scoped('never report a commit that the database turned into a rollback', async ({ connection }) => {
      const outcome = await connection
        .transactional(async () => {
          await insert('Ann');
          await errorOf(insert('Ann'));
        })
        .then(
          () => ['Ann'],
          () => [],
        );
      expect(await names()).toEqual(outcome);
      expect(outcome).toHaveLength(platform === 'postgresql' ? 0 : 1);
    });

    orm.scoped('take an isolation level', async ({ connection }) => {
      await insert('Ann');
      const count = () => connection.fetchValue('SELECT COUNT(*) FROM author');
      const read = async () => {
        const before = await count();
        await (platform === 'sqlite' ? undefined : runInScope(() => insert(`new ${before}`)));
        return (await count()) - before;
      };
      expect(await connection.transactional(read, { isolation: 'REPEATABLE READ' })).toBe(0);
      expect(await connection.transactional(read, { isolation: 'READ COMMITTED' })).toBe(platform === 'sqlite' ? 0 : 1);
      await expect(connection.transactional(read, { isolation: 'X; DROP' })).rejects.toThrow('no isolation level');
    });

    orm.scoped('give up with advice when every connection is held for too long', async () => {
      const connection = new Connection({ url: orm.database.url, lock_timeout: 0.3, pool: { max: 1 } });
      const write = () => connection.executeStatement('DELETE FROM author');
      const error = await errorOf(connection.transactional(() => runInScope(write)));
      expect(error).toMatchObject({ code: 'lock_timeout', message: expect.stringMatching(/transactions/) });
      expect(await write()).toBe(0);
      await connection.close();
    });

    orm.scoped("include MikroORM's own manager", async (em) => {
      const native = await em.native();
      await errorOf(
        em.transactional(async () => {
          await native.insert('author', { name: 'Ann', version: 1 });
          await native.transactional((inner) =>
            inner.getKysely().insertInto('author').values({ name: 'Bob', version: 1 }).execute(),
          );
          expect([await em.getRepository(Author).count(), await native.count('author'), await names()]).toEqual([
            2,
            2,
            [],
          ]);
          throw new RangeError('stop');
        }),
      ).then((error) => expect(error).toBeInstanceOf(RangeError));
      expect(await names()).toEqual([]);
    });

    orm.test("let MikroORM's own manager upsert", async (em) => {
      const native = await em.native();
      await native.upsert(native.getMetadata().getByClassName('author').class, { name: 'Ann', version: 1 });
      await (await em.native()).upsert('author', { name: 'Ann', version: 2 });
      expect(await em.getRepository(Author).findAll()).toMatchObject([{ name: 'Ann', version: 2 }]);
    });

    orm.scoped('refuse to overwrite a newer version', async (em) => {
      const ann = author('Ann');
      em.persist(ann);
      await em.flush();
      await runInScope(() => em.transactional(async () => ((await em.find(Author, ann.id)).name = 'Anne')));
      await runInScope(async () => {
        await expect(em.find(Author, ann.id, { lock: LockMode.OPTIMISTIC, version: 1 })).rejects.toThrow(
          'at version 2, not 1',
        );
        await em.lock(await em.find(Author, ann.id), LockMode.OPTIMISTIC, '2');
        await expect(em.find(Book, 1, { version: 1 })).rejects.toThrow('Give it a @Version() field');
      });
      ann.name = 'Annie';
      const error = await errorOf(em.flush());
      expect(error).toBeInstanceOf(OptimisticLockError);
      expect([error.entity, await names()]).toEqual([ann, ['Anne']]);
    });

    orm.test('advance a timestamp version even within one second', async (em) => {
      const shelf = make(Shelf, { slots: [1, 2].map((place) => make(Slot, { place })) });
      em.persist(shelf);
      const loan = make(Loan, { slot: shelf.slots.first() });
      em.persist(loan);
      await em.flush();
      const first = loan.changedAt;
      loan.slot = shelf.slots.last();
      await em.flush();
      expect(loan.changedAt > first).toBe(true);
      Object.assign(loan, { slot: shelf.slots.first(), changedAt: first });
      await expect(em.flush()).rejects.toThrow(OptimisticLockError);
    });

    orm.scoped('lose no update under a pessimistic lock', async (em) => {
      const book = make(Book, { title: '' });
      await save(em, book);
      const append = async (lockLater) => {
        const loaded = await em.find(Book, book.id);
        await em.transactional(async () => {
          if (lockLater) {
            await em.lock(loaded, LockMode.PESSIMISTIC_WRITE);
            await em.refresh(loaded, LockMode.PESSIMISTIC_READ);
          } else {
            await em.find(Book, book.id, { lock: LockMode.PESSIMISTIC_WRITE });
          }
          loaded.title += await setTimeout(2, 'x');
        });
      };
      await Promise.all(Array.from({ length: 8 }, (_, index) => runInScope(() => append(index % 2))));
      expect((await em.find(Book, book.id)).title).toBe('xxxxxxxx');
      expect((await errorOf(em.find(Book, book.id, { lock: LockMode.PESSIMISTIC_WRITE }))).code).toBe(
        'transaction_required',
      );
    });
  });

  describe('plain SQL', () => {
    orm.test('binds values, and leaves alone what only looks like a placeholder', async ({ connection }) => {
      await insert("a'?");
      const sql = "SELECT '?:name' AS literal, 1-? AS difference /* ? */ FROM author WHERE name IN (?) -- :x ?";
      expect(await connection.fetchAll(sql, [-5, ["a'?", 'b']])).toEqual([{ literal: '?:name', difference: 6 }]);
      expect(
        await connection.executeStatement('UPDATE author SET name = :name WHERE name = :name', { name: "a'?" }),
      ).toBe(1);
      expect(await connection.fetchOne('SELECT * FROM author WHERE id IN (?)', [[]])).toBeNull();
      expect(
        await connection.fetchColumn('SELECT name FROM author WHERE id not in (?) AND name NOT IN (?)', [[], []]),
      ).toEqual(["a'?"]);
      expect(await connection.execute('SELECT name, version FROM author')).toEqual({
        columns: ['name', 'version'],
        rows: [["a'?", 1]],
        affected: 0,
      });
    });

    orm.scoped('reports faults with the same codes on every platform', async ({ connection }) => {
      const faults = {
        table_not_found: 'SELECT * FROM nothing_here',
        not_null_violation: 'INSERT INTO book (title) VALUES (NULL)',
        foreign_key_violation: "INSERT INTO book (title, author_id) VALUES ('a', 99999)",
        query_failed: 'SELEC 1',
      };
      for (const [code, sql] of Object.entries(faults)) {
        expect(await errorOf(connection.execute(sql))).toMatchObject({ code, sql });
      }
    });

    orm.scoped('streams rows while other statements run, and may be left early', async ({ connection }) => {
      const digits = `(${Array.from({ length: 11 }, (_, digit) => `SELECT ${digit} AS n`).join(' UNION ALL ')})`;
      const sql = `SELECT a.n FROM ${digits} a, ${digits} b, ${digits} c WHERE a.n >= ${connection.platform.placeholder(1)}`;
      const read = async (chunks) => {
        const sizes = [];
        for await (const rows of connection.stream(sql, [0])) {
          await connection.executeStatement('DELETE FROM book');
          if (sizes.push(rows.length) === chunks) {
            break;
          }
        }
        return sizes;
      };
      expect([await read(1), await read(9)]).toEqual([[500], [500, 500, 331]]);
      expect(await connection.transactional(async () => [await read(1), await read(9)])).toEqual([
        [500],
        [500, 500, 331],
      ]);
    });

    orm.scoped('goes on after the table of a prepared statement has changed', async ({ connection }) => {
      await connection.executeStatement('CREATE TABLE changing (a INT)');
      await connection.executeStatement('INSERT INTO changing VALUES (1)');
      const read = () => connection.fetchOne('SELECT * FROM changing WHERE a = ?', [1]);
      await read();
      await connection.executeStatement('ALTER TABLE changing ADD b INT');
      expect(await read()).toEqual({ a: 1, b: null });
    });
  });
}
