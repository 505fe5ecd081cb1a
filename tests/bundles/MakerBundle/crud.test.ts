import { Client } from 'partita/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createWorkshop, expectCleanCode } from './workshop.ts';

let workshop;

beforeAll(async () => {
  const files = {
    'app/Entity/Address.ts': `
      import { Column, Embeddable } from 'partita/mapping';

      @Embeddable()
      export class Address {
        @Column() city!: string;
        @Column() street: string | null = null;
      }
    `,
    'app/Entity/Country.ts': `
      import { Column, Embedded, Entity, Id } from 'partita/mapping';
      import type { Address } from './Address.ts';

      @Entity()
      export class Country {
        @Id() code!: string;
        @Embedded() embassy: Address | null = null;
        @Column() password: string | null = 'hash';
      }
    `,
    'app/Entity/Visa.ts': `
      import { Column, Entity, Id, ManyToOne } from 'partita/mapping';
      import type { Ref } from 'partita/orm';
      import type { Country } from './Country.ts';

      @Entity()
      export class Visa {
        @Id() @ManyToOne() country!: Ref<Country>;
        @Id() year!: number;
        @Column() note!: string;
      }
    `,
    'app/Dto/Signup.ts': `
      export class Signup {
        email!: string;
        password!: string;
        age: number | null = null;
        plan: 'free' | 'paid' = 'free';
        tags: string[] = [];
      }
    `,
  };
  workshop = await createWorkshop(files, { keep: true });
  for (const line of [
    'Author name',
    'Tag label:string:30',
    'Book title:string(140):unique price:decimal:8,2 pages:integer:nullable state:enum:draft,live:default=draft',
    'Book read:boolean summary:text:nullable releasedOn:date:nullable seenAt:datetime:nullable extra:json:nullable',
    'Book author:ManyToOne:Author:inverse=books tags:ManyToMany:Tag:inverse=books topics:many-to-many:Tag',
    'Book sequel:OneToOne:Book:nullable:inverse=prequel',
    'Request class default:integer:default=3 --id=uuid --table=order',
    'Collection requests:OneToMany:Request',
    'Café naïve scan:blob',
  ]) {
    await workshop.generate(`doctrine:generate:entity ${line}`);
  }
  await workshop.restart();
  for (const entity of ['Author', 'Book', 'Request', 'Country', 'Visa', 'Tag --read-only --controller Admin/Tag']) {
    await workshop.generate(`generate:crud ${entity}`);
  }
  workshop.warnings = (await workshop.generate('generate:crud Café')).stderr;
  workshop.warnings += (await workshop.generate('generate:form Signup --class App/Dto/Signup')).stderr;
  await workshop.generate('generate:form', ['Search', '']);
  await workshop.restart();
  await workshop.generate('doctrine:schema:create');
});

afterAll(() => workshop.remove());

async function create(path, fields) {
  const client = new Client(workshop.kernel);
  await client.get(`${path}/new`);
  return { client, page: await client.submitForm('Save', fields) };
}

test('entities, forms and controllers pass the type checker, the linter and the formatter', async () => {
  await expectCleanCode(workshop);
});

test('an entity reads as if it were written by hand, and its relations have both sides', () => {
  expect(workshop.read('app/Entity/Book.ts')).toMatchInlineSnapshot(`
    "import { Column, Entity, GeneratedValue, Id, ManyToMany, ManyToOne, OneToOne } from 'partita/mapping';
    import type { Collection, Ref } from 'partita/orm';
    import type { Author } from './Author.ts';
    import type { Tag } from './Tag.ts';

    @Entity()
    export class Book {
      @Id() @GeneratedValue() id!: number;
      @Column({ length: 140, unique: true }) title!: string;
      @Column({ type: 'decimal', precision: 8, scale: 2 }) price!: string;
      @Column() pages: number | null = null;
      @Column({ options: { default: 'draft' } }) state: 'draft' | 'live' = 'draft';
      @Column() read = false;
      @Column({ type: 'text' }) summary: string | null = null;
      @Column({ type: 'date' }) releasedOn: Date | null = null;
      @Column() seenAt: Date | null = null;
      @Column({ type: 'json', nullable: true }) extra: unknown = null;
      @ManyToOne({ inversedBy: 'books' }) author!: Ref<Author>;
      @ManyToMany({ inversedBy: 'books' }) tags!: Collection<Tag>;
      @ManyToMany({ joinTable: { name: 'book_topics_link' } }) topics!: Collection<Tag>;
      @OneToOne({ inversedBy: 'prequel' }) sequel: Ref<Book> | null = null;
      @OneToOne({ mappedBy: 'sequel' }) prequel: Ref<Book> | null = null;
    }
    "
  `);
  expect(workshop.read('app/Entity/Author.ts')).toContain(
    "@OneToMany({ mappedBy: 'author' }) books!: Collection<Book>;",
  );
  expect(workshop.read('app/Entity/Collection.ts')).toContain('requests!: PartitaCollection<Request>;');
  expect(workshop.read('app/Entity/Request.ts')).toContain("@ManyToOne({ inversedBy: 'requests' }) collection:");
});

test('the pages create, list, show, edit and delete, and refuse a duplicate and an entity in use', async () => {
  const author = await create('/authors', { Name: '<Ursula>' });
  const book = { Title: 'Earthsea', Price: '9.50', Author: '<Ursula>', 'Released on': '1968-11-01', Summary: 'a\nb' };
  const { client, page } = await create('/books', book);
  expect(page).toHaveText('.flash', 'The book was created.');
  expect(page.texts('td')).toEqual(expect.arrayContaining(['9.50', 'draft', 'No', '1968-11-01', '<Ursula>']));
  expect((await create('/books', book)).page).toHaveText('This is already taken.');
  expect((await create('/books', { ...book, Title: '' })).page).toHaveStatus(422);
  expect(await author.client.submitForm('Delete')).toHaveText('.flash', 'still in use');

  await client.clickLink('Edit');
  await client.submitForm('Save', { Price: '12', Read: true });
  expect(await client.clickLink('Back to the list')).toHaveText('tbody', /Earthsea\s+12.00\s+draft\s+Yes/);
  await client.clickLink('Show');
  expect(await client.post('/books/1/delete', { form: { _token: 'forged' } })).toHaveStatus(400);
  await client.get('/books/1');
  expect(await client.submitForm('Delete')).toHaveText('tbody', 'There is nothing here yet.');
  expect(await client.get('/books/1')).toHaveStatus(404);
});

test('a list has pages, and read-only pages have no form', async () => {
  const rows = Array.from({ length: 21 }, (_, at) => `('t${at}')`);
  await workshop.generate(['doctrine:query:sql', `INSERT INTO tag (label) VALUES ${rows.join()}`]);
  const client = new Client(workshop.kernel);

  expect(await client.get('/admin/tags')).toHaveElement('tbody tr', 20);
  expect(await client.clickLink('Next')).toHaveText('tbody', 't20');
  expect(await client.clickLink('Show')).not.toHaveElement('form');
  expect(await client.get('/admin/tags?page=3')).toHaveStatus(404);
});

test('names that the framework and the language use too stay usable', async () => {
  const { page } = await create('/requests', { Class: 'first' });

  expect(page.texts('td')).toEqual([expect.stringMatching(/^[\da-f-]{36}$/), 'first', '3', '']);
  expect(await new Client(workshop.kernel).get('/cafés/new')).toHaveField('Naïve');
});

test('an assigned or composite id is given once, an embeddable has a form, and a password is not shown', async () => {
  const { client, page } = await create('/countries', { Code: 'de', City: 'Bonn' });
  expect(page.texts('td')).toEqual(['de', 'Bonn', '']);
  expect(await client.clickLink('Edit')).toHaveElement('input[name$="[code]"][disabled]');
  expect(await client.submitForm('Save', { City: '', Street: 'Main' })).toHaveText('Fill in this field.');
  expect((await client.submitForm('Save', { Street: '' })).texts('td')).toEqual(['de', '', '']);
  expect((await create('/countries', { Code: 'de' })).page).toHaveText('This is already taken.');

  const visa = await create('/visas', { Country: 'de', Year: '2030', Note: 'ok' });
  expect(visa.page).toRedirectTo('/visas/de/2030');
  await visa.client.clickLink('Edit');
  expect(await visa.client.submitForm('Save', { Note: 'changed' })).toHaveText('table', 'changed');
});

test('what a form leaves out is named, and a plain class gets its types from its declarations', () => {
  expect(workshop.warnings).toContain('The form has no field for "scan"');
  expect(workshop.warnings).toContain('"tags" is left out of the form');
  expect(workshop.read('app/Form/SignupType.ts')).toContain(".add('plan', EnumType, { class: ['free', 'paid'] })");
  expect(workshop.read('app/Form/SearchFormType.ts')).toContain("builder.add('name', TextType);");
});

test('a second run changes nothing, and an edited file is overwritten only when asked', async () => {
  expect((await workshop.generate('generate:crud Author')).stdout).toContain('There is nothing to change.');
  workshop.write({ 'app/Resources/views/author/show.html.twig': 'mine' });

  expect(await workshop.refusal('generate:crud Author --path /writers -n')).toContain('author/show.html.twig');
  await workshop.generate('generate:crud Author', ['yes']);
  expect(workshop.read('app/Resources/views/author/show.html.twig')).toContain('{{ author.name }}');
  expect(await workshop.refusal('generate:crud Bok')).toContain('Did you mean "Book"?');
  expect(await workshop.refusal('generate:crud Book --role ROLE_USER')).toContain('--role needs SecurityBundle');
});
