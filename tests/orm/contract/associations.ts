import { ArrayCollection, isLoaded, load, NotLoadedError } from 'partita/orm';
import { describe, expect } from 'vitest';
import { Author, Book, Chapter, Cover, Link, Loan, Portrait, Remark, Shelf, Slot, Topic } from '../fixtures/library.ts';
import { make, save } from '../harness.ts';

const author = (name, values = {}) => make(Author, { name, ...values });
const book = (title, values = {}) => make(Book, { title, ...values });
const chapter = (heading) => make(Chapter, { heading });
const topic = (code) => make(Topic, { code });
const titles = (books) => books.map(({ title }) => title);
const count = (em, type) => em.getRepository(type).count();
const codesOf = async (em, { id }) => (await em.find(Book, id, { load: ['topics'] })).topics.keys().sort();

export function associations(orm) {
  describe('associations', () => {
    orm.test('set the owning side when the inverse side is added to', async (em) => {
      const [ann, first, history] = [author('Ann'), book('A'), topic('history')];
      ann.books.add(first, book('B'), first);
      history.books.add(first);
      expect([first.author, first.topics.toArray()]).toEqual([ann, [history]]);
      await save(em, ann);
      const found = await em.find(Author, ann.id, { load: ['books.topics'] });
      expect(titles(found.books)).toEqual(['B', 'A']);
      expect((await found.books.last().topics.get('history')).code).toBe('history');
    });

    orm.test('show on the inverse side what was flushed through the owning side', async (em) => {
      const [ann, bob, history] = [author('Ann'), author('Bob'), topic('history')];
      const moved = book('A', { author: ann, topics: [history] });
      em.persist(ann, bob, moved);
      await em.flush();
      expect([titles(ann.books), titles(history.books)]).toEqual([['A'], ['A']]);
      moved.author = bob;
      moved.topics.clear();
      await em.flush();
      expect([titles(ann.books), titles(bob.books), titles(history.books)]).toEqual([[], ['A'], []]);
      em.remove(moved);
      await em.flush();
      expect(bob.books.isEmpty()).toBe(true);
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });

    orm.test('change a many-to-many without loading it', async (em) => {
      const saved = book('A', { topics: [topic('a'), topic('b')] });
      await save(em, saved, topic('c'));
      const { topics } = await em.find(Book, saved.id);
      topics.add(em.getReference(Topic, 'a'), em.getReference(Topic, 'c'), topic('d'));
      topics.remove(em.getReference(Topic, 'b'));
      await save(em);
      expect(topics.isLoaded).toBe(false);
      expect(await codesOf(em, saved)).toEqual(['a', 'c', 'd']);
      em.clear();
      (await em.find(Book, saved.id)).topics.set([em.getReference(Topic, 'b'), em.getReference(Topic, 'c')]);
      await save(em);
      expect(await codesOf(em, saved)).toEqual(['b', 'c']);
    });

    orm.test('answer by key for an extra-lazy many-to-many', async (em) => {
      const shared = topic('a');
      await save(em, ...['C', 'A', 'B'].map((title) => book(title, { topics: [shared] })), book('D'));
      const { books } = em.getReference(Topic, 'a');
      expect([await books.count(), await books.containsKey('B'), await books.containsKey('D')]).toEqual([
        3,
        true,
        false,
      ]);
      expect([(await books.get('C')).title, titles(await books.slice(0, 2)), books.isLoaded]).toEqual([
        'C',
        ['A', 'B'],
        false,
      ]);
      expect(() => books.clear()).toThrow(NotLoadedError);
      books.remove(await books.get('A'));
      await em.flush();
      expect((await books.load()).keys()).toEqual(['B', 'C']);
    });

    orm.test('take a collection or an array in place of the one that was there', async (em) => {
      const saved = book('A', {
        topics: [topic('a'), topic('b')],
        chapters: new ArrayCollection([chapter('1'), chapter('2')]),
      });
      await save(em, saved);
      const found = await em.find(Book, saved.id);
      found.topics = [em.getReference(Topic, 'b'), topic('c')];
      const chapters = (found.chapters = new ArrayCollection([
        await em.find(Chapter, saved.chapters.last().id),
        chapter('3'),
      ]));
      await em.flush();
      chapters.add(chapter('4'));
      await save(em, book('copy', { topics: found.topics }));
      expect(await codesOf(em, saved)).toEqual(['b', 'c']);
      expect(await codesOf(em, await em.getRepository(Book).findOneByTitle('copy'))).toEqual(['b', 'c']);
      expect((await em.getRepository(Chapter).findAll()).map(({ heading }) => heading)).toEqual(['2', '3', '4']);
    });

    orm.test('delete orphans, but not what has moved to another owner', async (em) => {
      const [first, second] = [
        book('A', { chapters: ['gone', 'moved', 'back'].map(chapter), cover: new Cover() }),
        book('B'),
      ];
      em.persist(first, second);
      first.chapters.add(chapter('never saved'));
      em.persist(first);
      first.chapters.remove(first.chapters.last());
      await em.flush();
      const [gone, moved, back] = first.chapters;
      first.chapters.clear();
      second.chapters.add(moved);
      first.chapters.add(back);
      [second.cover, first.cover] = [first.cover, null];
      await em.flush();
      expect([em.contains(gone), await count(em, Chapter), await count(em, Cover)]).toEqual([false, 2, 1]);
      second.cover = new Cover();
      await em.flush();
      expect(await em.getRepository(Cover).findAll()).toEqual([second.cover]);
    });

    orm.test('replace the inverse side of a one-to-one, although its key is unique', async (em) => {
      const ann = author('Ann', { portrait: make(Portrait, { file: 'never saved' }) });
      em.persist(ann);
      ann.portrait = make(Portrait, { file: 'old' });
      await save(em, ann);
      const found = await em.find(Author, ann.id);
      found.portrait = make(Portrait, { file: 'new' });
      await em.flush();
      expect(await em.getRepository(Portrait).findAll()).toMatchObject([{ file: 'new', author: found }]);
      found.portrait = null;
      await em.flush();
      expect(await count(em, Portrait)).toBe(0);
    });

    orm.test('cascade a removal to what is not loaded, and spare what has moved', async (em) => {
      const [ann, bob] = [author('Ann'), author('Bob')];
      ann.books.add(book('A', { chapters: [chapter('1')], topics: [topic('a')] }), book('B'));
      ann.favourite = ann.books.first();
      await save(em, ann, bob);
      (await em.getRepository(Book).findOneByTitle('B')).author = em.getReference(Author, bob.id);
      em.remove(em.getReference(Author, ann.id));
      await save(em);
      expect(titles(await em.getRepository(Book).findAll())).toEqual(['B']);
      expect([await count(em, Chapter), await count(em, Topic), await count(em, Author)]).toEqual([0, 1, 1]);
    });

    orm.test('cascade a refresh and a detach', async (em) => {
      const ann = author('Ann', { books: [book('A')] });
      em.persist(ann);
      await em.flush();
      const first = ann.books.first();
      first.title = 'changed';
      await em.refresh(ann);
      expect(first.title).toBe('A');
      await ann.books.load();
      em.detach(ann);
      first.title = 'changed';
      expect([em.contains(first), await orm.queriesOf(() => em.flush())]).toEqual([false, []]);
      expect(() => em.persist(ann)).toThrow('it was detached');
    });

    orm.test('refuse a new entity that nothing persists, and a value that is no entity', async (em) => {
      await expect(save(em, book('A', { author: author('Ann') }))).rejects.toThrow(
        '"author" of a new Book holds a new Author that has not been persisted',
      );
      em.reset();
      await expect(save(em, book('A', { author: 1 }))).rejects.toThrow('use entityManager.getReference()');
      em.reset();
      await expect(save(em, chapter('1'))).rejects.toThrow('"book" of a new Chapter has no value');
    });

    orm.test('may point at a detached entity, but cannot save a change through one', async (em) => {
      const [ann, detached] = [author('Ann'), book('A')];
      await save(em, ann, detached);
      await save(em, book('B', { author: ann }));
      const { books } = await em.find(Author, ann.id, { load: ['books'] });
      expect(titles(books)).toEqual(['B']);
      books.add(detached);
      await expect(em.flush()).rejects.toThrow('cannot be put in Author.books: it was detached');
    });

    orm.test('never insert a new entity that was removed again, nor what depends on it', async (em) => {
      const ann = author('Ann', { books: [book('A', { chapters: [chapter('1')] }), book('B')] });
      em.persist(ann);
      em.remove(ann.books.first());
      await em.flush();
      expect([titles(ann.books), await count(em, Book), await count(em, Chapter)]).toEqual([['B'], 1, 0]);
    });

    orm.test('insert and delete entities that refer to each other or to themselves', async (em) => {
      const [ann, bob] = [author('Ann', { books: [book('A')] }), author('Bob')];
      Object.assign(ann, { favourite: ann.books.first(), mentor: ann });
      bob.mentor = author('Cy', { mentor: bob });
      await save(em, ann, bob, bob.mentor);
      const found = await em.getRepository(Author).findAll({ orderBy: { name: 'ASC' }, load: ['favourite'] });
      expect(found.map(({ mentor, version }) => [mentor.name, version])).toEqual([
        ['Ann', 1],
        ['Cy', 1],
        ['Bob', 1],
      ]);
      expect(found[0].favourite.author).toBe(found[0]);
      em.remove(...found);
      await em.flush();
      expect(await count(em, Author)).toBe(0);
    });

    orm.test('insert tables that refer to each other in any order of the rows', async (em) => {
      const ann = author('Ann', { favourite: book('A', { author: author('Bob') }) });
      await save(em, ann, ann.favourite, ann.favourite.author);
      expect((await em.find(Author, ann.id, { load: ['favourite.author'] })).favourite.author).toMatchObject({
        name: 'Bob',
        version: 1,
      });
    });

    orm.test('say so when rows cannot be inserted without each other', async (em) => {
      const link = new Link();
      link.next = make(Link, { next: link });
      await expect(save(em, link, link.next)).rejects.toThrow('Make one of the associations nullable');
    });

    orm.test('free a unique value before another row takes it', async (em) => {
      const [ann, bob] = [author('Ann'), author('Bob')];
      em.persist(ann, bob, topic('a'));
      await em.flush();
      em.remove(ann, await em.find(Topic, 'a'));
      bob.name = 'Robert';
      await save(em, author('Ann'), author('Bob'), topic('a'));
      expect((await em.getRepository(Author).findAll()).map(({ name }) => name)).toEqual(['Robert', 'Ann', 'Bob']);
      expect(await count(em, Topic)).toBe(1);
    });

    orm.test('load eager relations with one query each, and follow onDelete in memory', async (em) => {
      const shelves = [1, 2].map((place) => make(Shelf, { slots: [make(Slot, { place })] }));
      await save(em, ...shelves, ...shelves.map((shelf) => book('A', { shelf })));
      let books;
      expect(await orm.queriesOf(async () => (books = await em.getRepository(Book).findAll()))).toHaveLength(3);
      expect(books.map(({ shelf }) => shelf.slots.first().place)).toEqual([1, 2]);
      em.remove(books[0].shelf, books[0].shelf.slots.first());
      await em.flush();
      expect([books[0].shelf, await orm.queriesOf(() => em.flush())]).toEqual([null, []]);
    });

    orm.test('refer to an entity with a composite id', async (em) => {
      const shelf = make(Shelf, { slots: [1, 2, 3].map((place) => make(Slot, { place })) });
      const [first, second, third] = shelf.slots as any;
      await save(em, make(Loan, { slot: second, alternatives: [first, third] }), make(Loan, { slot: first }), shelf);
      const [loan] = await em.getRepository(Loan).findAll();
      expect([isLoaded(loan.slot), loan.slot.place, loan.slot.shelf.id]).toEqual([false, 2, shelf.id]);
      await load(loan, 'slot.shelf.slots.loans', 'alternatives');
      expect(loan.slot.shelf.slots.map((slot) => slot.loans.length)).toEqual([1, 1, 0]);
      loan.slot = loan.alternatives.last();
      loan.alternatives.remove(loan.slot);
      await save(em);
      const [found] = await em
        .getRepository(Loan)
        .findBy({ slot: { shelf: shelf.id, place: 3 } }, { load: ['alternatives'] });
      expect(found.alternatives.map(({ place }) => place)).toEqual([1]);
    });

    orm.test('refer to any of several entities, with one query for each kind', async (em) => {
      const subjects = [author('Ann'), author('Bob'), topic('a')];
      await save(em, ...subjects.map((subject) => make(Remark, { subject })));
      let remarks;
      expect(
        await orm.queriesOf(async () => (remarks = await em.getRepository(Remark).findAll({ load: ['subject'] }))),
      ).toHaveLength(3);
      expect(remarks.map(({ subject }) => subject.name ?? subject.code)).toEqual(['Ann', 'Bob', 'a']);
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
      remarks[0].subject = book('A');
      await em.flush();
      expect(await em.getRepository(Remark).findBy({ subject: remarks[0].subject })).toEqual([remarks[0]]);
    });

    orm.test('save what is assigned to a reference', async (em) => {
      const [ann, first] = [author('Ann'), book('A')];
      await save(em, ann, first);
      em.getReference(Author, ann.id).books.add(em.getReference(Book, first.id));
      em.getReference(Author, ann.id).name = 'Anne';
      await save(em);
      expect((await em.find(Book, first.id, { load: ['author'] })).author).toMatchObject({ name: 'Anne', version: 2 });
    });

    orm.test('give the ids of a batch to the right entities, and load more than one query can name', async (em) => {
      const authors = Array.from({ length: 1100 }, (_, index) => author(`${index}`, { books: [book(`${index}`)] }));
      expect((await orm.queriesOf(() => save(em, ...authors))).length).toBeLessThan(15);
      const books = await em.getRepository(Book).findAll({ load: ['author'] });
      expect(books.map((each) => [each.author.id, each.author.name, each.title])).toEqual(
        authors.map(({ id, name }) => [id, name, name]),
      );
    });
  });
}
