import { load } from 'partita/orm';
import { describe, expect } from 'vitest';
import { Board } from '../fixtures/boards.ts';
import { Author, Book, Chapter, Cover, Place, Point, Portrait, Sample, Topic } from '../fixtures/library.ts';
import { ids, make, save } from '../harness.ts';

const author = (name, values = {}) => make(Author, { name, ...values });
const book = (title, values = {}) => make(Book, { title, ...values });
const chapter = (heading) => make(Chapter, { heading });
const portrait = (file) => make(Portrait, { file });
const count = (em, type, criteria = {}) => em.getRepository(type).count(criteria);

/** Saves entities and keeps them managed. */
async function store(em, ...entities) {
  em.persist(...entities);
  await em.flush();
  return entities;
}

/** Flushes, and runs `work` once, when the first statement of a kind has been sent. */
function flushAnd(em, statement, work) {
  const stop = em.connection.addLogger(({ sql }) => statement.test(sql) && (stop(), work()));
  return em.flush();
}

export function changingRelations(orm) {
  describe('an entity that changes hands', () => {
    orm.test('is no orphan when another inverse one-to-one takes it', async (em) => {
      const [ann, bob] = await store(em, author('Ann', { portrait: portrait('a') }), author('Bob'));
      [ann.portrait, bob.portrait] = [null, ann.portrait];
      await em.flush();
      expect(await count(em, Portrait, { author: bob })).toBe(1);
    });

    orm.test('is an orphan of its new owner, and no longer of the former', async (em) => {
      const [first, second] = await store(em, book('A', { chapters: ['dropped', 'back'].map(chapter) }), book('B'));
      const [dropped, back] = first.chapters;
      first.chapters.remove(back);
      second.chapters.add(dropped, back);
      second.chapters.remove(dropped);
      back.book = first;
      await em.flush();
      expect(await em.getRepository(Chapter).findAll()).toMatchObject([{ heading: 'back', book: first }]);
    });

    orm.test('is spared by the removal of an owner whose collection was replaced', async (em) => {
      const [ann] = await store(em, author('Ann', { books: [book('A')] }));
      ann.books = [];
      em.remove(ann);
      await em.flush();
      expect(await count(em, Book, { author: null })).toBe(1);
    });

    orm.test('returns with a collection that is put back', async (em) => {
      const [ann] = await store(em, author('Ann', { books: [book('A')] }));
      for (const books of [[], ann.books]) {
        ann.books = books;
        await em.flush();
      }
      expect(await count(em, Book, { author: ann })).toBe(1);
    });

    orm.test('follows two collections of one owner that are swapped', async (em) => {
      const [owner, followed, blocked] = ['1', '2', '3'].map((id) => make(Board, { id, name: id }));
      await store(em, Object.assign(owner, { follows: [followed], blocks: [blocked] }), followed, blocked);
      [owner.follows, owner.blocks] = [owner.blocks, owner.follows];
      await save(em);
      const found = await em.find(Board, '1', { load: ['follows', 'blocks'] });
      expect([ids(found.follows), ids(found.blocks)]).toEqual([['3'], ['2']]);
    });
  });

  describe('a removed entity', () => {
    orm.test('stays removed when its owner is persisted', async (em) => {
      const [ann] = await store(em, author('Ann', { books: [book('stored')] }));
      ann.books.add(book('new'));
      ann.portrait = portrait('new');
      em.remove(...ann.books, ann.portrait);
      em.persist(ann);
      em.remove(ann);
      await store(em, ann);
      expect([await count(em, Book), await count(em, Portrait), ann.portrait]).toEqual([0, 0, null]);
    });

    orm.test('comes back with the owner that it was removed with', async (em) => {
      const [ann] = await store(em, author('Ann', { books: [book('A', { chapters: [chapter('1')] })] }));
      const listener = () => em.persist(ann);
      em.eventManager.addEventListener('onFlush', listener);
      em.remove(ann);
      await em.flush().finally(() => em.eventManager.removeEventListener('onFlush', listener));
      expect(await count(em, Chapter)).toBe(1);
    });
  });

  describe('a detached entity in a relation', () => {
    orm.test('is no orphan', async (em) => {
      const [first] = await store(em, book('A', { cover: new Cover() }));
      em.detach(first.cover);
      await em.flush();
      expect(await count(em, Cover)).toBe(1);
    });

    orm.test('counts as the managed one of its row', async (em) => {
      const ann = author('Ann');
      await save(em, ann);
      await store(em, book('released', { author: ann }), book('removed', { author: ann }));
      const found = await em.find(Author, ann.id, { load: ['books'] });
      found.books.remove(found.books.find(({ title }) => title === 'released'));
      em.remove(found);
      await em.flush();
      expect(await em.getRepository(Book).findAll()).toMatchObject([{ title: 'released', author: null }]);
    });
  });

  describe('a change while a flush writes', () => {
    orm.test('is kept on the inverse side of a one-to-one', async (em) => {
      const ann = author('Ann');
      em.persist(ann);
      await flushAnd(em, /^insert/i, () => (ann.portrait = portrait('late')));
      await em.flush();
      expect(await count(em, Portrait, { author: ann })).toBe(1);
    });

    orm.test('makes an orphan of the item that is being inserted', async (em) => {
      const [first] = await store(em, book('A'));
      first.chapters.add(chapter('1'));
      await flushAnd(em, /^insert/i, () => first.chapters.clear());
      await em.flush();
      expect(await count(em, Chapter)).toBe(0);
    });

    orm.test('loads a collection without the new item that was taken out again', async (em) => {
      const [saved, dropped] = [book('A'), chapter('dropped')];
      await save(em, saved);
      const { chapters } = await em.find(Book, saved.id);
      chapters.add(chapter('kept'), dropped);
      chapters.remove(dropped);
      const listener = () => chapters.load();
      em.eventManager.addEventListener('postPersist', listener);
      await em.flush().finally(() => em.eventManager.removeEventListener('postPersist', listener));
      expect([chapters.length, await count(em, Chapter)]).toEqual([1, 1]);
    });

    orm.test('sets a many-to-many to the item that is being added', async (em) => {
      const [saved, topic] = [book('A'), make(Topic, { code: 'a' })];
      await save(em, saved, topic);
      const [{ topics }, item] = [await em.find(Book, saved.id), await em.find(Topic, 'a')];
      topics.add(item);
      await flushAnd(em, /^insert/i, () => topics.set([item]));
      await save(em);
      expect(await (await em.find(Book, saved.id)).topics.count()).toBe(1);
    });
  });

  describe('an embeddable of a partial entity', () => {
    const findPartial = (em) => em.createQuery('SELECT PARTIAL s.{id} FROM Sample s').getSingleResult();

    orm.test('is saved when it is replaced', async (em) => {
      const place = (city) => make(Place, { city, point: make(Point, { x: 1 }) });
      await save(em, make(Sample, { place: place('Oslo') }));
      (await findPartial(em)).place = place('Rome');
      await em.flush();
      expect(await count(em, Sample, { 'place.city': 'Rome' })).toBe(1);
    });

    orm.test('is null once its columns are known to be', async (em) => {
      await save(em, new Sample());
      expect((await load(await findPartial(em))).place).toBe(null);
    });
  });
}
