import * as fc from 'fast-check';
import { load } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { expect, it } from 'vitest';
import { Author, Book, Chapter, Portrait, Topic } from '../fixtures/library.ts';
import { make } from '../harness.ts';

const TOPICS = ['a', 'b', 'c'];

/** Applies each operation to entities and to plain data, which says what the database must hold. */
class Run {
  authors = new Map();
  books = new Map();
  chapters = new Map();
  portraits = new Map();
  /** Entities by name, and the ids of those that have been flushed. */
  private entities = new Map();
  private ids = new Map();
  private serial = 0;

  constructor(private readonly em) {}

  /** An entity that the scope lacks arrives as a reference or is loaded, as the dice say. */
  private async get(type, name, asReference) {
    if (!this.entities.has(name)) {
      const id = this.ids.get(name);
      this.entities.set(name, asReference ? this.em.getReference(type, id) : await this.em.find(type, id));
    }
    return this.entities.get(name);
  }

  private create(type, key) {
    const name = `n${++this.serial}`;
    this.entities.set(name, make(type, { [key]: name }));
    return name;
  }

  private async flush() {
    await this.em.flush();
    this.entities.forEach((entity, name) => this.ids.set(name, entity.id));
  }

  private dropBook(name) {
    this.books.delete(name);
    this.chapters.forEach((book, chapter) => book === name && this.chapters.delete(chapter));
  }

  async apply([operation, first, second, lazily]) {
    const { em, authors, books, chapters } = this;
    const pick = (map, dice) => [...map.keys()][dice % map.size];
    const [author, book, chapter] = [pick(authors, first), pick(books, second), pick(chapters, first)];
    const code = TOPICS[first % TOPICS.length];
    const theAuthor = () => this.get(Author, author, lazily);
    const theBook = (asReference = lazily) => this.get(Book, book, asReference);
    const theTopic = () => em.getReference(Topic, code);
    const operations = {
      addAuthor: [
        true,
        async () => {
          const name = this.create(Author, 'name');
          this.entities.get(name).mentor = author ? await theAuthor() : null;
          em.persist(this.entities.get(name));
          authors.set(name, author ?? null);
        },
      ],
      addBook: [
        author,
        async () => {
          const name = this.create(Book, 'title');
          (await theAuthor()).books.add(this.entities.get(name));
          em.persist(this.entities.get(name));
          books.set(name, { author, topics: new Set() });
        },
      ],
      setAuthor: [
        author && book,
        async () => {
          (await theBook()).author = await theAuthor();
          books.get(book).author = author;
        },
      ],
      takeBook: [
        author && book,
        async () => {
          (await theAuthor()).books.add(await theBook());
          books.get(book).author = author;
        },
      ],
      tag: [
        book,
        async () => {
          void (second % 2 ? (await theBook()).topics.add(theTopic()) : theTopic().books.add(await theBook()));
          books.get(book).topics.add(code);
        },
      ],
      untag: [
        book,
        async () => {
          (await theBook()).topics.remove(theTopic());
          books.get(book).topics.delete(code);
        },
      ],
      retag: [
        book,
        async () => {
          const entity = await theBook();
          void (first % 2 ? entity.topics.set([theTopic()]) : (entity.topics = make(Book).topics).add(theTopic()));
          books.get(book).topics = new Set([code]);
        },
      ],
      addChapter: [
        book,
        async () => {
          const name = this.create(Chapter, 'heading');
          (await theBook()).chapters.add(this.entities.get(name));
          chapters.set(name, book);
        },
      ],
      moveChapter: [
        chapter && book,
        async () => {
          const entity = await load(await this.get(Chapter, chapter));
          entity.book.chapters.remove(entity);
          (await theBook()).chapters.add(entity);
          chapters.set(chapter, book);
        },
      ],
      dropChapter: [
        chapter,
        async () => {
          const entity = await load(await this.get(Chapter, chapter));
          entity.book.chapters.remove(entity);
          chapters.delete(chapter);
        },
      ],
      removeBook: [
        book,
        async () => {
          em.remove(await theBook());
          this.dropBook(book);
        },
      ],
      removeAuthor: [
        author && ![...authors.values()].includes(author),
        async () => {
          em.remove(await theAuthor());
          authors.delete(author);
          books.forEach((data, name) => data.author === author && this.dropBook(name));
        },
      ],
      setPortrait: [
        author,
        async () => {
          (await theAuthor()).portrait = second % 3 ? this.entities.get(this.create(Portrait, 'file')) : null;
          this.portraits.set(author, second % 3 ? `n${this.serial}` : null);
        },
      ],
      disown: [
        book,
        async () => {
          const entity = await load(await theBook());
          void ((first % 2 && entity.author?.books.remove(entity)) || (entity.author = null));
          books.get(book).author = null;
        },
      ],
      refresh: [
        book,
        async () => {
          await this.flush();
          await em.refresh(await theBook());
        },
      ],
      query: [
        true,
        () => em.createQuery('SELECT b, t, c FROM Book b LEFT JOIN b.topics t LEFT JOIN b.chapters c').getResult(),
      ],
      load: [author, async () => load(await theAuthor(), 'books.topics.books', 'books.chapters')],
      flush: [true, () => this.flush().then(() => this.compare())],
      clear: [true, () => this.flush().then(() => (em.clear(), this.entities.clear()))],
    };
    const [isPossible, perform] = operations[operation];
    await (isPossible ? perform() : undefined);
  }

  /** Reads through the entities in memory, so it also checks that their collections followed the flush. */
  async compare() {
    const names = (entities, key) => [...entities].map((entity) => entity[key]).sort();
    const where = (map, test) =>
      [...map]
        .filter(([, value]) => test(value))
        .map(([name]) => name)
        .sort();
    const authors = await this.em.getRepository(Author).findAll({ load: ['books', 'mentor', 'portrait'] });
    const books = await this.em.getRepository(Book).findAll({ load: ['topics', 'chapters', 'author'] });
    const topics = await this.em.getRepository(Topic).findAll({ load: ['books'] });
    expect({
      authors: new Map(
        authors.map((each) => [
          each.name,
          [each.mentor?.name ?? null, names(each.books, 'title'), each.portrait?.file ?? null],
        ]),
      ),
      books: new Map(
        books.map((each) => [
          each.title,
          [each.author?.name ?? null, names(each.topics, 'code'), names(each.chapters, 'heading')],
        ]),
      ),
      topics: topics.map((each) => names(each.books, 'title')),
      chapters: await this.em.getRepository(Chapter).count(),
    }).toEqual({
      authors: new Map(
        [...this.authors].map(([name, mentor]) => [
          name,
          [mentor, where(this.books, ({ author }) => author === name), this.portraits.get(name) ?? null],
        ]),
      ),
      books: new Map(
        [...this.books].map(([name, { author, topics: codes }]) => [
          name,
          [author, [...codes].sort(), where(this.chapters, (book) => book === name)],
        ]),
      ),
      topics: TOPICS.map((code) => where(this.books, ({ topics: codes }) => codes.has(code))),
      chapters: this.chapters.size,
    });
  }
}

const OPERATIONS = `addAuthor addBook addBook setAuthor takeBook tag tag untag retag addChapter addChapter moveChapter
  setPortrait disown refresh dropChapter removeBook removeAuthor query load flush clear clear`.split(/\s+/);

export function randomOperations(orm, platform) {
  it('holds what a plain model holds after any sequence of operations', async () => {
    const step = fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(20), fc.nat(20), fc.boolean());
    const property = fc.asyncProperty(fc.array(step, { maxLength: 50, size: 'max' }), (steps) =>
      runInScope(async () => {
        const { em } = orm;
        await em.connection.beginTransaction();
        em.persist(...TOPICS.map((code) => make(Topic, { code })));
        const run = new Run(em);
        for (const each of [['clear'], ['addAuthor'], ['addBook', 0], ...steps, ['flush'], ['clear'], ['flush']]) {
          await run.apply(each as any);
        }
      }),
    );
    const numRuns = Number(process.env.ORM_RANDOM_RUNS ?? (platform === 'sqlite' ? 80 : 10));
    await fc.assert(property, { seed: Number(process.env.ORM_RANDOM_SEED ?? 20_240_229), numRuns });
  });
}
