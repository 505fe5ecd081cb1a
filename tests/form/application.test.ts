import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createDatabase, PLATFORMS } from '../support/databases.ts';
import { bootLibrary, createLibrary } from './application.ts';

const TABLES = ['book_tag', 'chapter', 'book', 'tag', 'shelf'];
const EDITED = {
  title: ' Ulysses ',
  contact: 'joyce@example.com',
  price: '1,234.5',
  inPrint: '1',
  state: 'in_review',
  released: '1922-02-02',
  readingAt: '',
  size: { pages: '730' },
  shelf: '2',
  tags: ['2'],
  chapters: { 1: { heading: 'Nestor' }, 5: { heading: 'Proteus' } },
};

const project = createLibrary();
let kernel;
let origin;
let connection;

function useDatabase(platform) {
  beforeAll(async () => {
    const database = await createDatabase(platform);
    kernel = await bootLibrary(project, database.url);
    const server = await kernel.listen({ port: 0, host: '127.0.0.1' });
    origin = new URL(server.url).origin;
    connection = (await kernel.container.get('doctrine')).getConnection();
    return () => kernel.shutdown().then(database.drop);
  });
  beforeEach(() => fill(platform));
}

afterAll(project.remove);

const fill = (platform) =>
  runInScope(async () => {
    for (const sql of [
      ...TABLES.map((table) => `DELETE FROM ${table}`),
      "INSERT INTO shelf (id, name) VALUES (1, 'Novels'), (2, '<Classics>'), (3, 'Locked')",
      "INSERT INTO tag (id, name) VALUES (1, 'short'), (2, 'long')",
      "INSERT INTO book (id, title, slug, in_print, state, size_pages, shelf_id) VALUES (1, 'Dubliners', 'first', false, 'draft', 152, 1)",
      'INSERT INTO book_tag (book_id, tag_id) VALUES (1, 1)',
      "INSERT INTO chapter (id, heading, book_id) VALUES (1, 'The Sisters', 1), (2, 'Araby', 1)",
      ...(platform === 'postgresql'
        ? ['book', 'chapter'].map((table) => `SELECT setval(pg_get_serial_sequence('${table}', 'id'), 9)`)
        : []),
    ]) {
      await connection.executeStatement(sql);
    }
  });

function dump() {
  const read = async (table) => [table, await connection.fetchAll(`SELECT * FROM ${table} ORDER BY 1`)];
  return runInScope(async () => Object.fromEntries(await Promise.all(TABLES.map(read))));
}

function append(body, name, value) {
  if (typeof value === 'object' && !(value instanceof File)) {
    Object.entries(value).forEach(([key, item]) => append(body, `${name}[${key}]`, item));
  } else if (value !== undefined) {
    body.append(name, value);
  }
  return body;
}

/** Opens the page of a form as a new visitor. */
async function open(path) {
  const response = await fetch(origin + path);
  const html = await response.text();
  const cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? '';
  const token = /\[_csrf\]" value="([^"]+)"/.exec(html)?.[1];
  async function send(values, { name = 'book', method = 'POST', fields = {} } = {}) {
    const body = append(new FormData(), name, { _csrf: token, ...values });
    Object.entries(fields).forEach(([key, value]) => body.append(key, value));
    const answer = await fetch(origin + path, { method, body, headers: { cookie } });
    return { status: answer.status, html: await answer.text() };
  }
  return { status: response.status, html, cookie, token, send };
}

function errorsOf(html) {
  const lists = html.matchAll(/<ul id="(\w+)_errors"[^>]*><li>(.*?)<\/li><\/ul>/g);
  return Object.fromEntries(Array.from(lists, ([, id, text]) => [id, text]));
}

describe.each(PLATFORMS)('a form on an entity, on %s', (platform) => {
  useDatabase(platform);

  it('guesses its fields from mapping and constraints', async () => {
    const { status, html } = await open('/en/books/1');
    expect(status, html).toBe(200);
    for (const expected of [
      '<form name="book" method="post" enctype="multipart/form-data">',
      '<input type="text" id="book_title" name="book[title]" required minlength="3" maxlength="20" aria-describedby="book_title_help" value="Dubliners">',
      '<textarea id="book_blurb" name="book[blurb]"></textarea>',
      '<input type="email" id="book_contact" name="book[contact]" maxlength="255">',
      '<input type="checkbox" id="book_inPrint" name="book[inPrint]" value="1">',
      '<option value="draft" selected>Draft</option><option value="in_review">In review</option>',
      '<input type="date" id="book_released"',
      '<input type="number" id="book_size_pages" name="book[size][pages]" required value="152">',
      '<option value="1" selected>Novels</option><option value="2">&lt;Classics&gt;</option></select>',
      'name="book[tags][]" multiple><option value="1" selected>short</option>',
      'name="book[chapters][1][heading]" required maxlength="255" value="Araby">',
    ]) {
      expect(html).toContain(expected);
    }
  });

  it('saves fields, relations, an embeddable and a collection, and takes an upload', async () => {
    const answer = await (await open('/en/books/1')).send({ ...EDITED, cover: new File(['tiny'], 'cover.txt') });
    expect(answer).toEqual({ status: 200, html: '{"cover":"cover.txt"}' });
    expect(await dump()).toMatchObject({
      book: [
        {
          title: 'Ulysses',
          slug: 'ulysses',
          in_print: platform === 'postgresql' ? true : 1,
          released: '1922-02-02',
          reading_at: null,
          size_pages: 730,
          shelf_id: 2,
        },
      ],
      book_tag: [{ tag_id: 2 }],
      chapter: [
        { id: 2, heading: 'Nestor' },
        { heading: 'Proteus', book_id: 1 },
      ],
    });
    expect(Number((await dump()).book[0].price)).toBe(1234.5);
  });

  it('shows a related entity that is not stored yet as no choice', async () => {
    const { Book, Shelf } = await project.import('app/Entity/Model.ts');
    const factory = await kernel.container.get('form.factory');
    const book = Object.assign(new Book(), { shelf: new Shelf() });
    const form = await runInScope(() => factory.createBuilder(book).add('shelf').getForm());
    expect(form.get('shelf').viewData).toBe('');
  });

  it('creates the entity when it is given none', async () => {
    expect((await (await open('/en/books/new')).send(EDITED)).status).toBe(200);
    const { book, chapter } = await dump();
    expect([book.length, chapter.length]).toEqual([2, 4]);
  });

  it.each([
    ['a constraint fails', '/en/books/1', { contact: 'nobody' }, 'book_contact'],
    ['a number cannot be read', '/en/books/1', { price: 'cheap' }, 'book_price'],
    [
      'an entry is invalid',
      '/en/books/1',
      { chapters: { 1: { heading: 'Nestor' }, 5: { heading: '' } } },
      'book_chapters_5_heading',
    ],
    ['an entity is outside the query', '/en/books/1', { shelf: '3' }, 'book_shelf'],
    ['a required column is left empty', '/en/books/1', { shelf: '' }, 'book_shelf'],
    ['text is longer than its column', '/en/books/1', { title: 'Ulysses'.repeat(3) }, 'book_title'],
    ['a draft is longer than its column', '/en/books/1?draft', { title: 'Ulysses'.repeat(3) }, 'book_title'],
    ['a number is past its column', '/en/books/1', { price: '1000000' }, 'book_price'],
    ['an integer is past its column', '/en/books/1', { size: { pages: '73000000000' } }, 'book_size_pages'],
    ['text has a character that no column takes', '/en/books/1', { blurb: 'a\0b' }, 'book_blurb'],
    ['an upload breaks its constraint', '/en/books/1', { cover: new File(['x'.repeat(200)], 'big.txt') }, 'book_cover'],
    ['a field is unknown', '/en/books/1', { slug: 'mine' }, 'book'],
    ['the token is missing', '/en/books/1', { _csrf: undefined }, 'book'],
    ['the controller adds an error', '/en/books/1?veto', {}, 'book_title'],
    ['a new entity was hung on a stored one', '/en/books/new', { contact: 'nobody' }, 'book_contact'],
  ])('changes nothing in a later flush, and shows what was typed, when %s', async (_title, path, change, field) => {
    const before = await dump();
    const { status, html } = await (await open(path)).send({ ...EDITED, ...change });
    expect([status, Object.keys(errorsOf(html))], html).toEqual([422, [field]]);
    expect(await dump()).toEqual(before);
    expect(html).toMatch(/value="Ulysses[^]*value="730[^]*<option value="2" selected>long[^]*value="Nestor"/);
  });

  it('undoes a change to the inverse side of a many-to-many', async () => {
    const before = await dump();
    for (const [id, books] of [
      [1, []],
      [2, ['1']],
    ]) {
      expect((await (await open(`/tags/${id}`)).send({ name: '', books }, { name: 'tag' })).status).toBe(422);
    }
    expect(await dump()).toEqual(before);
    await (await open('/tags/2')).send({ name: 'long', books: ['1'] }, { name: 'tag' });
    expect((await dump()).book_tag).toHaveLength(2);
  });

  it('keeps what a PATCH leaves out, sent directly or as a browser does', async () => {
    const page = await open('/en/books/1?method=PATCH');
    expect(page.html).toContain('<input type="hidden" name="_method" value="PATCH">');
    await page.send({ blurb: 'a\r\nb' }, { method: 'PATCH' });
    await page.send({ size: { pages: '9' } }, { fields: { _method: 'PATCH' } });
    expect(await dump()).toMatchObject({
      book: [{ title: 'Dubliners', blurb: 'a\nb', size_pages: 9 }],
      book_tag: [{ tag_id: 1 }],
    });
  });

  it('reads numbers and words its messages in the locale of each of several concurrent requests', async () => {
    const [german, french, spanish] = await Promise.all(
      ['de', 'fr', 'es'].map(async (locale) =>
        (await open(`/${locale}/books/1`)).send({ ...EDITED, price: '1.234,5', size: { pages: 'x' } }),
      ),
    );
    expect(errorsOf(german.html)).toEqual({ book_size_pages: 'Geben Sie eine ganze Zahl ein.' });
    expect(german.html).toContain('value="1234,50"');
    expect(errorsOf(french.html)).toEqual({
      book_price: 'Saisissez un nombre.',
      book_size_pages: 'Saisissez un nombre entier.',
    });
    expect(errorsOf(spanish.html)).toEqual({ book_size_pages: 'Introduzca un número entero.' });
  });

  it('answers an upload past the limit with a message on the form', async () => {
    const { status, html } = await (
      await open('/en/books/1')
    ).send({ ...EDITED, cover: new File(['x'.repeat(3000)], 'huge.txt') });
    expect([status, errorsOf(html)]).toEqual([422, { book: 'What you sent is too large. Try a smaller file.' }]);
  });
});

describe('CSRF protection', () => {
  useDatabase('sqlite');

  it("refuses another visitor's token", async () => {
    const [mine, theirs] = [await open('/en/books/1'), await open('/en/books/1')];
    const { html } = await mine.send({ ...EDITED, _csrf: theirs.token });
    expect(errorsOf(html)).toEqual({ book: 'The form has expired. Please send it again.' });
  });

  it('masks a token anew each time, and binds it to its id', async () => {
    const { cookie, token: other } = await open('/en/books/1');
    const ask = async (token) => (await fetch(`${origin}/token?token=${token}`, { headers: { cookie } })).json();
    const [first, second] = [await ask(other), await ask('')];
    expect([first.isValid, second.isValid, first.token === second.token]).toEqual([false, false, false]);
    expect([(await ask(first.token)).isValid, (await ask(second.token)).isValid]).toEqual([true, true]);
  });

  it('sends no answer that ignored an unawaited check', async () => {
    const { status, html } = await open('/careless/token');
    expect([status, html]).toEqual([500, expect.stringContaining('without the result of isCsrfTokenValid()')]);
  });

  it('leaves a GET form without a token or a session', async () => {
    expect(await open('/search')).toMatchObject({ status: 200, token: undefined, cookie: '' });
    expect((await open('/search?form[page]=4')).html).toBe('{"page":40}');
  });
});

describe('debug:form', () => {
  useDatabase('sqlite');

  it('lists the types and their extensions', async () => {
    const { stdout } = await runCommand(kernel, 'debug:form');
    expect(stdout).toMatch(/BirthdayType[^]*BookType +FormType +EntityCreationExtension, CoverExtension/);
  });

  it('shows options, and suggests a near name', async () => {
    expect((await runCommand(kernel, 'debug:form entity')).stdout).toMatch(
      /class +\(required\)[^]*Options of ChoiceType/,
    );
    const [{ options }] = JSON.parse((await runCommand(kernel, 'debug:form MoneyType scale --format=json')).stdout);
    expect(options).toEqual([
      { name: 'scale', declaredBy: 'MoneyType', required: false, default: '2', allowed: ['integer', 'null'] },
    ]);
    expect((await runCommand(kernel, 'debug:form ChoiseType')).stderr).toContain('ChoiceType');
  });
});
