import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect } from 'vitest';
import { mapClasses } from '../support/mapping.ts';
import * as library from './fixtures/library.ts';
import { IsbnType } from './fixtures/types.ts';
import { createSchema, make, useOrm } from './harness.ts';

const { Book, Chapter, Topic } = library;
const ROWS = 2500;

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

async function collectGarbage() {
  await setImmediate();
  gc();
}

describe('a long toIterable() loop', () => {
  const orm = useOrm('sqlite', () => mapClasses(library, { types: ['isbn'] }), {
    types: { isbn: new IsbnType() },
    async prepare({ em, connection }) {
      await createSchema(em);
      const numbers = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${ROWS})`;
      await connection.executeStatement(`${numbers} INSERT INTO book (id, title) SELECT i, 'Book' FROM n`);
      await connection.executeStatement(`INSERT INTO chapter (id, heading, book_id) SELECT id, 'One', id FROM book`);
    },
  });
  const chapters = (em) => em.createQuery('SELECT c FROM Chapter c ORDER BY c.id').toIterable();

  orm.test('frees the entities that it has passed, and those that they refer to', async (em) => {
    const first = [];
    for await (const chapter of chapters(em)) {
      first.push(...(chapter.id === 1 ? [new WeakRef(chapter), new WeakRef(chapter.book)] : []));
    }
    await collectGarbage();
    expect(first.map((reference) => reference.deref())).toEqual([undefined, undefined]);
    expect(em.unitOfWork.size).toBe(1000);
  });

  orm.test('keeps those that were changed until they are flushed', async (em) => {
    for await (const chapter of chapters(em)) {
      chapter.heading = chapter.id % 500 === 0 ? 'Changed' : chapter.heading;
    }
    await collectGarbage();
    await em.flush();
    expect(await em.getRepository(Chapter).count({ heading: 'Changed' })).toBe(5);
  });

  orm.test('leaves the entities that the caller keeps managed, however they are changed later', async (em) => {
    let kept = [];
    let topics;
    for await (const chapter of chapters(em)) {
      kept.push(...(chapter.id <= 6 ? [chapter] : []));
      topics ??= chapter.book.topics;
    }
    expect(await em.find(Chapter, 2)).toBe(kept[1]);
    expect({ ...kept[5] }).toMatchObject({ id: 6, heading: 'One' });
    kept[2].heading = 'Late';
    kept[3].book.title = 'Late';
    em.remove(kept[4]);
    topics.add(make(Topic, { code: 'late' }));
    [kept, topics] = [[], undefined];
    await collectGarbage();
    await em.flush();
    const values = [
      "chapter WHERE heading = 'Late'",
      "book WHERE title = 'Late'",
      'chapter WHERE id = 5',
      'book_topic',
    ];
    const counts = await Promise.all(values.map((from) => em.connection.fetchValue(`SELECT COUNT(*) FROM ${from}`)));
    expect(counts).toEqual([1, 1, 0, 1]);
    expect(await em.getRepository(Book).count()).toBe(ROWS);
  });
});
