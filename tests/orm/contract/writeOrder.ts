import { load } from 'partita/orm';
import { describe, expect } from 'vitest';
import { Board, Cell, Pin } from '../fixtures/boards.ts';
import { Author, Book, Cover } from '../fixtures/library.ts';
import { ids, make, save } from '../harness.ts';

const board = (id, name, values = {}) => make(Board, { id, name, ...values });
const cell = (sheet, line, place = '') => make(Cell, { sheet, line, place });
const all = (em, type) => em.getRepository(type).findAll();
/** Neighbours that are one and the same float. */
const LARGE = ['9007199254740995', '9007199254740996', '9007199254740997'];

export function writeOrder(orm) {
  describe('the order of writes', () => {
    orm.test('hands unique values down a chain that ends at a deleted row', async (em) => {
      const authors = ['1', '2', '3'].map((name) => make(Author, { name }));
      em.persist(...authors);
      await em.flush();
      [authors[0].name, authors[1].name] = ['2', '3'];
      em.remove(authors[2]);
      await save(em, make(Author, { name: '1' }));
      expect((await all(em, Author)).map(({ name }) => name)).toEqual(['2', '3', '1']);
    });

    orm.test('swaps unique values that are nullable', async (em) => {
      const [first, second] = ['A', 'B'].map((title) => make(Book, { title, cover: new Cover() }));
      em.persist(first, second);
      await em.flush();
      [first.cover, second.cover] = [second.cover, first.cover];
      await save(em);
      expect((await all(em, Book)).map(({ cover }) => cover.id)).toEqual([first.cover.id, second.cover.id]);
    });

    orm.test('moves rows out of reach of a cascade before it deletes the row that a new one replaces', async (em) => {
      const old = board('1', 'main');
      const middle = board('2', 'middle', { parent: old });
      const [child, pin] = [board('3', 'child', { parent: old }), make(Pin, { board: middle })];
      em.persist(old, middle, child, pin);
      await em.flush();
      em.remove(old);
      pin.board = child;
      await save(em, (child.parent = board('4', 'main')));
      expect((await all(em, Board)).map(({ id, parent }) => [id, parent?.id])).toEqual([
        ['3', '4'],
        ['4', undefined],
      ]);
      expect((await all(em, Pin)).map((each) => each.board.id)).toEqual(['3']);
    });

    orm.test('fails when a row could move to the replacement only after it has been deleted', async (em) => {
      const pin = make(Pin, { board: board('1', 'main') });
      em.persist(pin, pin.board);
      await em.flush();
      em.remove(pin.board);
      await expect(save(em, (pin.board = board('2', 'main')))).rejects.toMatchObject({ code: 'unique_violation' });
    });
  });

  describe('keys of several columns', () => {
    orm.test('tell large numbers apart', async (em) => {
      const owner = board('1', 'owner', { follows: LARGE.map((id) => board(id, id)) });
      em.persist(owner, ...owner.follows, ...LARGE.map((sheet) => cell(sheet, 'a')));
      await em.flush();
      owner.follows.set([owner.follows.last()]);
      await save(em);
      expect(ids((await em.find(Board, '1', { load: ['follows'] })).follows)).toEqual([LARGE[2]]);
      const cells = await load(LARGE.slice(1).map((sheet) => em.getReference(Cell, { sheet, line: 'a', place: '' })));
      expect(cells.map(({ value }) => value)).toEqual([0, 0]);
      await em.createQuery('DELETE FROM Cell c WHERE c IN (:cells)').execute({ cells });
      expect((await all(em, Cell)).map(({ sheet }) => sheet)).toEqual([LARGE[0]]);
    });

    orm.test('tell rows apart whatever their text', async (em) => {
      const cells = [cell('1', 'a', 'b~~~c'), cell('1', 'a~~~b', 'c')];
      em.persist(...cells);
      await em.flush();
      cells.forEach((each, index) => (each.value = index + 1));
      await save(em);
      expect((await all(em, Cell)).map(({ value }) => value)).toEqual([1, 2]);
    });

    orm.test('keep a column that another key needs when one is emptied', async (em) => {
      const [first, second, third] = ['a', 'b', 'c'].map((line) => cell('1', line));
      em.persist(first, second, third);
      await em.flush();
      [first.source, second.source, third.source] = [second, third, second];
      await em.flush();
      first.source = null;
      em.remove(second, third);
      await save(em);
      expect(await all(em, Cell)).toMatchObject([{ sheet: '1', line: 'a', source: null }]);
    });
  });
}
