import { setImmediate } from 'node:timers/promises';
import { runInScope } from 'partita/scope';
import { describe, expect } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Author, Book, Chapter, Cover, Shelf, Slot, Topic } from '../fixtures/library.ts';
import { make, save } from '../harness.ts';

/** Starts a flush, and runs `work` beside it once it has sent its first write. */
async function besideFlush(em, work) {
  const { promise, resolve } = Promise.withResolvers();
  const stop = em.connection.addLogger(({ sql }) => /^(BEGIN|SAVEPOINT)/.test(sql) && resolve(undefined));
  const [, result] = await Promise.all([em.flush(), promise.then(work)]).finally(stop);
  return result;
}

export function concurrency(orm) {
  describe('work side by side in one request', () => {
    orm.scoped('gives every finder a whole entity, with its eager relations', async (em) => {
      const book = make(Book, { title: 'Whole', shelf: make(Shelf, { slots: [make(Slot, { place: 1 })] }) });
      await save(em, book.shelf, book);
      const read = async (finding) => (await finding).shelf.slots.length;
      const books = em.getRepository(Book);
      const finders = [books.find(book.id), books.find(book.id), books.findOneBy({ id: book.id })];
      expect(await Promise.all(finders.map(read))).toEqual([1, 1, 1]);
    });

    orm.scoped(
      'removes an entity whose row is being inserted, and keeps one whose row is being deleted',
      async (em) => {
        const cover = new Cover();
        em.persist(cover);
        await besideFlush(em, () => (em.remove(cover), em.flush()));
        expect(await em.getRepository(Cover).count({ id: cover.id })).toBe(0);

        const topic = make(Topic, { code: 'kept' });
        em.persist(topic);
        await em.flush();
        em.remove(topic);
        await besideFlush(em, () => (em.persist(topic), em.flush()));
        expect(await em.getRepository(Topic).count({ code: 'kept' })).toBe(1);
      },
    );

    orm.scoped('does not make a transaction wait for a load beside it, which may be waiting for it', async (em) => {
      const book = make(Book, { title: 'Beside' });
      await save(em, book);
      const [started, committed] = [Promise.withResolvers(), Promise.withResolvers()];
      const listener = () => (started.resolve(undefined), committed.promise);
      em.eventManager.addEventListener('postLoad', listener);
      const finding = em.find(Book, book.id);
      await started.promise;
      em.eventManager.removeEventListener('postLoad', listener);
      await em.transactional(() => em.find(Book, book.id)).then(committed.resolve);
      expect((await finding).title).toBe('Beside');
    });

    orm.scoped('finishes a flush that is cleared under way', async (em) => {
      const book = make(Book, { title: 'Cleared' });
      em.persist(book);
      await besideFlush(em, () => em.clear());
      expect([em.contains(book), (await em.find(Book, book.id)).title]).toEqual([false, 'Cleared']);
    });

    orm.scoped('loads a collection with the items that a flush is saving', async (em) => {
      const saved = make(Book, { title: 'Topical', topics: [make(Topic, { code: 'old' })] });
      await save(em, saved);
      const book = await em.find(Book, saved.id);
      book.topics.remove(await em.find(Topic, 'old'));
      book.topics.add(make(Topic, { code: 'new' }));
      await besideFlush(em, () => book.topics.load());
      expect(book.topics.keys()).toEqual(['new']);
    });

    orm.test('finds the entity that a flush in the same transaction is inserting, and not a copy', async (em) => {
      const book = make(Book, { title: 'Once', chapters: [make(Chapter, { heading: '1' })] });
      const inserted = Promise.withResolvers();
      const stop = em.connection.addLogger(({ sql }) => /^insert into .book/.test(sql) && inserted.resolve(undefined));
      em.persist(book);
      const finding = inserted.promise.then(() => em.getRepository(Book).findOneByTitle('Once'));
      await em.flush().finally(stop);
      expect(await finding).toBe(book);
    });

    orm.scoped('refreshes an entity after the flush that writes it', async (em) => {
      const book = make(Book, { title: 'Before' });
      em.persist(book);
      await em.flush();
      book.title = 'After';
      await besideFlush(em, () => em.refresh(book));
      expect(book.title).toBe('After');
    });

    orm.scoped('does not take a stream of new entities for listeners that never end', async (em) => {
      let turn = Promise.withResolvers();
      const listener = () => turn.resolve(undefined);
      const covers = Array.from({ length: 30 }, () => new Cover());
      em.eventManager.addEventListener('postPersist', listener);
      const flushes = [];
      for (const cover of covers) {
        turn = Promise.withResolvers();
        em.persist(cover);
        flushes.push(em.flush());
        await turn.promise;
      }
      await Promise.all(flushes).finally(() => em.eventManager.removeEventListener('postPersist', listener));
      expect(em.unitOfWork.scheduledInsertions).toEqual([]);
    });

    orm.scoped('lets no code write that a failed transaction has left running', async (em) => {
      const { connection } = em;
      const insert = (code) => connection.executeStatement('INSERT INTO topic (code) VALUES (?)', [code]);
      const [begun, failed] = [Promise.withResolvers(), Promise.withResolvers()];
      let stragglers;
      const failing = connection.transactional(async () => {
        stragglers = [
          failed.promise.then(() => insert('late')),
          failed.promise.then(() => save(em, make(Topic, { code: 'late' }))),
          connection.transactional(() => (begun.resolve(undefined), failed.promise.then(() => insert('late')))),
          connection.transactional(() => insert('late')),
        ].map(errorOf);
        await begun.promise;
        throw new Error('Another part failed.');
      });
      await errorOf(failing).then(failed.resolve);
      expect((await Promise.all<any>(stragglers)).map(({ code }) => code)).toEqual(Array(4).fill('transaction_state'));
      expect(await connection.fetchColumn("SELECT code FROM topic WHERE code = 'late'")).toEqual([]);
    });

    orm.scoped('commits only when a savepoint that nobody awaits has ended', async ({ connection }) => {
      const inserted = Promise.withResolvers();
      let failure;
      await connection.transactional(() => {
        const savepoint = connection.transactional(async () => {
          await connection.executeStatement("INSERT INTO topic (code) VALUES ('half')").then(inserted.resolve);
          await setImmediate();
          throw new Error('The other half failed.');
        });
        failure = errorOf(savepoint);
        return inserted.promise;
      });
      expect((await failure).message).toBe('The other half failed.');
      expect(await connection.fetchColumn("SELECT code FROM topic WHERE code = 'half'")).toEqual([]);
    });

    orm.scoped('lets one transaction at a time hold a named lock', async ({ connection }) => {
      const steps = [];
      const hold = () =>
        connection.transactional(async () => {
          await connection.lock('report');
          await connection.lock('report');
          steps.push('in');
          await connection.fetchValue('SELECT 1');
          steps.push('out');
        });
      await Promise.all([runInScope(hold), runInScope(hold)]);
      expect(steps).toEqual(['in', 'out', 'in', 'out']);
      expect((await errorOf(connection.lock('report'))).code).toBe('transaction_required');
    });
  });

  describe('changes that are easy to lose', () => {
    orm.test('leaves a collection as it is when undefined is assigned', async (em) => {
      const book = make(Book, { title: 'Patched', topics: [make(Topic, { code: 'stays' })] });
      em.persist(book);
      await em.flush();
      Object.assign(book, { topics: undefined });
      await em.flush();
      await em.refresh(book);
      expect(await book.topics.count()).toBe(1);
    });

    orm.test('saves what was assigned to a reference before a read-only query loaded it', async (em) => {
      const author = make(Author, { name: 'Unread' });
      await save(em, author);
      em.getReference(Author, author.id).name = 'Renamed';
      await em.createQuery('SELECT a FROM Author a').setHint('readOnly', true).getResult();
      await em.flush();
      expect(await em.getRepository(Author).count({ name: 'Renamed' })).toBe(1);
    });

    orm.test('deletes no orphan of a read-only entity', async (em) => {
      const book = make(Book, { title: 'Read', cover: new Cover(), chapters: [make(Chapter, { heading: '1' })] });
      await save(em, book);
      const query = em.createQuery('SELECT b, c FROM Book b JOIN b.chapters c WHERE b.id = :id');
      const found = await query.setParameter('id', book.id).setHint('readOnly', true).getSingleResult();
      found.cover = null;
      found.chapters.clear();
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });

    orm.test('refuses values for create() that no constructor takes, and names a missing await', async (em) => {
      expect(() => em.create(Book, { title: 'Lost' })).toThrow('Object.assign(create(Book), values)');
      const finding = em.getRepository(Book).findBy({ author: Promise.resolve(new Author()) });
      expect((await errorOf(finding)).message).toContain('"await" is missing');
    });

    orm.test('calls preWrite again for what its listeners add, and stops those that never end', async (em) => {
      const seen = [];
      const listener = () => void (seen.push(em.unitOfWork.scheduledInsertions.length), em.persist(new Cover()));
      em.eventManager.addEventListener('preWrite', listener);
      em.persist(new Cover());
      const error = await errorOf(em.flush().finally(() => em.eventManager.removeEventListener('preWrite', listener)));
      expect([seen.slice(0, 3), error.code]).toEqual([[1, 2, 3], 'endless_flush']);
    });
  });
}
