import * as fc from 'fast-check';
import { Translations } from 'partita/doctrine-bundle';
import { Request } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { SecurityBundle } from 'partita/security-bundle';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { slugify } from '../../../bundles/DoctrineBundle/Behaviour/Slug/slugify.ts';
import { bootFault, ID, model, sharedApplication } from './support.ts';

const application = sharedApplication({
  'config/config.yml': `
    doctrine: { dbal: { url: '%env(DATABASE_URL)%' } }
    services: { App\\: { resource: ../app } }`,
  'app/Resources/config/doctrine/Leaf.orm.yml': `
    App\\Entity\\Model#Leaf:
      extensions: { softDeletable: ~ }
      id: { id: { generator: ~ } }
      fields: { title: ~, slug: { extensions: { sluggable: { fields: [title] } } } }`,
  'app/Resources/config/doctrine/Twig.orm.xml': `
    <doctrine-mapping><entity name="App\\Entity\\Model#Twig"><id name="id"><generator/></id><field name="title"/>
      <field name="slug"><extensions><extension name="sluggable">
        <option name="fields"><option>title</option></option><option name="unique">false</option>
      </extension></extensions></field>
    </entity></doctrine-mapping>`,
  'app/Entity/Model.ts': model(`
    export class Leaf { id!: number; title!: string; slug!: string; }
    export class Twig { id!: number; title!: string; slug!: string; }
    export class Actor implements BlameProviderInterface {
      user: object | null = null;
      currentUser() { return this.user; }
    }
    @Entity() export class Person { ${ID} @Column() name!: string; toString() { return this.name; } }
    @Embeddable() export class Place { @Column() city = 'Bern'; }
    @Entity() export class Memo {
      ${ID}
      @Column() status = 'draft';
      @Timestampable('create') createdAt!: Date;
      @Timestampable('update') updatedAt!: Date;
      @Timestampable({ on: 'change', field: 'status', value: 'live' }) publishedAt!: Date | null;
      @Embedded() place: Place = new Place();
      @Timestampable({ on: 'change', field: 'place' }) movedAt!: Date | null;
      @Blameable('create') @ManyToOne() createdBy!: Ref<Person> | null;
      @Blameable('update') updatedBy!: string | null;
    }
    @Entity() @SoftDeletable() export class Article {
      ${ID}
      @Column() title!: string;
      @Sluggable({ fields: ['title'], reserved: 'search|[0-9]+' }) @Column({ length: 16 }) slug!: string;
      @ManyToOne({ inversedBy: 'articles' }) author!: Ref<Person> | null;
      @ManyToMany() readers!: Collection<Person>;
      @OneToMany({ mappedBy: 'article', cascade: ['remove'] }) notes!: Collection<Note>;
      @OneToMany({ mappedBy: 'article', cascade: ['persist', 'remove'] }) replies!: Collection<Reply>;
      deletedAt!: Date | null;
    }
    @Entity() export class Note { ${ID} @ManyToOne() article!: Ref<Article>; }
    @Entity() @SoftDeletable({ field: 'goneAt' }) export class Reply { ${ID} @ManyToOne() article!: Ref<Article>; }
    @Entity() export class Chapter {
      ${ID}
      @Column() title!: string;
      @ManyToOne({ cascade: ['persist'] }) owner!: Ref<Person> | null;
      @Sluggable({ fields: ['title'], scope: ['owner'], updatable: true, separator: '_' }) slug!: string;
    }
    @Entity() export class Poll {
      ${ID}
      @OneToMany({ mappedBy: 'poll', cascade: ['persist'], orphanRemoval: true }) options!: Collection<Option>;
    }
    @Entity() export class Option { @Id() @ManyToOne() poll!: Ref<Poll>; @Id() place!: number; @Column() text!: string; }
    @Entity() export class Page { ${ID} @Translatable() translations!: Collection<PageText>; }
    @Entity() export class PageText extends Translation<Page> { @Column() title!: string; }`),
});

describe.each(PLATFORMS)('behaviours, on %s', (platform) => {
  let kernel, em;

  const make = (name, values) => Object.assign(em.create(name), values);
  const save = (...entities) =>
    runInScope(async () => (entities.forEach((entity) => em.persist(entity)), await em.flush(), entities));
  const find = (name, id) => runInScope(() => em.find(name, id));
  const change = async (name, id, values) => {
    await runInScope(async () => (Object.assign(await em.find(name, id), values), em.flush()));
    return find(name, id);
  };
  const remove = (name, id) => runInScope(async () => (em.remove(await em.find(name, id)), em.flush()));
  const slugsOf = (entities) => entities.map(({ slug }) => slug);

  beforeAll(async () => {
    ({ kernel, em } = await application.on(platform));
  });
  afterEach(() => vi.useRealTimers());

  it('stamp the times of creation, update and change, and keep one that is set by hand', async () => {
    const day = (number) => new Date(Date.UTC(2030, 0, number));
    vi.useFakeTimers({ toFake: ['Date'], now: day(1) });
    const [{ id }] = await save(make('Memo'));
    expect(await find('Memo', id)).toMatchObject({ createdAt: day(1), updatedAt: day(1), publishedAt: null });
    vi.setSystemTime(day(2));
    expect(await change('Memo', id, {})).toMatchObject({ updatedAt: day(1) });
    expect(await change('Memo', id, { status: 'review' })).toMatchObject({ updatedAt: day(2), publishedAt: null });
    vi.setSystemTime(day(3));
    expect(await change('Memo', id, { status: 'live', updatedAt: day(9) })).toMatchObject({
      createdAt: day(1),
      updatedAt: day(9),
      publishedAt: day(3),
    });
  });

  it('stamp the change of a field of an embeddable', async () => {
    const [{ id }] = await save(make('Memo', { movedAt: new Date(0) }));
    expect((await change('Memo', id, { status: 'review' })).movedAt).toEqual(new Date(0));
    await runInScope(async () => (((await em.find('Memo', id)).place.city = 'Basel'), em.flush()));
    expect((await find('Memo', id)).movedAt).not.toEqual(new Date(0));
  });

  it('number a slug that the database takes for another, as MySQL does with accents', async () => {
    const saved = [];
    for (const titles of [['ёлка'], ['елка'], ['καφές', 'καφες']]) {
      saved.push(...(await save(...titles.map((title) => make('Article', { title })))));
    }
    const number = platform === 'mariadb' ? '-1' : '';
    expect(slugsOf(saved)).toEqual(['ёлка', `елка${number}`, 'καφές', `καφες${number}`]);
  });

  it('number a slug that several requests, or several flushes of one, take at once', async () => {
    const saved = await Promise.all([1, 2, 3].map(() => save(make('Article', { title: 'Race' }))));
    expect(slugsOf(saved.flat()).sort()).toEqual(['race', 'race-1', 'race-2']);
    const articles = [1, 2, 3].map(() => make('Article', { title: 'Relay' }));
    const flush = async (article, turn) => {
      for (let ticks = 0; ticks < turn * 9; ticks++) {
        await Promise.resolve();
      }
      em.persist(article);
      await em.flush();
    };
    await runInScope(() => Promise.all(articles.map(flush)));
    expect(slugsOf(articles)).toEqual(['relay', 'relay-1', 'relay-2']);
  });

  it('reach what a listener creates or removes late in the flush', async () => {
    const [[old], fresh] = [await save(make('Article', { title: 'Old news' })), make('Article', { title: 'Welcome' })];
    const listener = async ({ entity }) => {
      if (entity.name === 'Newcomer') {
        em.persist(fresh);
        em.remove(await em.find('Article', old.id));
      }
    };
    em.eventManager.addEventListener('postPersist', listener);
    await save(make('Person', { name: 'Newcomer' })).finally(() =>
      em.eventManager.removeEventListener('postPersist', listener),
    );
    const hidden = await runInScope(() => em.filters.without('soft_deletable', () => em.find('Article', old.id)));
    expect([fresh.slug, hidden.deletedAt]).toEqual(['welcome', expect.any(Date)]);
  });

  it('take a hidden child out of its collection, and restore or delete it with its parent', async () => {
    const [{ id }] = await save(make('Article', { title: 'Family', replies: [make('Reply'), make('Reply')] }));
    const withHidden = (work) =>
      runInScope(async () => {
        work(await em.filters.without('soft_deletable', () => em.find('Article', id)));
        await em.flush();
      });
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-01-01') });
    await runInScope(async () => {
      const { replies } = await em.find('Article', id, { load: ['replies'] });
      em.remove(replies.first());
      await em.flush();
      expect(replies.length).toBe(1);
    });
    vi.setSystemTime(new Date('2030-01-02'));
    await remove('Article', id);
    await withHidden((article) => (article.deletedAt = null));
    expect(await runInScope(() => em.getRepository('Reply').count({ article: id }))).toBe(1);
    await remove('Article', id);
    await withHidden((article) => em.remove(article));
    expect(await em.connection.fetchValue('SELECT COUNT(*) FROM reply WHERE article_id = ?', [id])).toBe(0);
  });

  it('let a new child take the id of an orphan, and of nothing else', async () => {
    const option = (text) => make('Option', { place: 1, text });
    const [{ id }] = await save(make('Poll', { options: [option('old')] }));
    const edit = (work) =>
      runInScope(async () => {
        work((await em.find('Poll', id, { load: ['options'] })).options);
        await em.flush();
      });
    await edit((options) => options.set([option('new')]));
    expect((await find('Option', { poll: id, place: 1 })).text).toBe('new');
    await expect(edit((options) => options.add(option('twin')))).rejects.toMatchObject({ code: 'duplicate_id' });
  });

  it('blame the current user, as a relation and as a name', async () => {
    const actor = await kernel.container.get('App\\Entity\\Model#Actor');
    const [ada] = await save(make('Person', { name: 'Ada' }));
    const memo = make('Memo');
    await runInScope(async () => {
      actor.user = await em.find('Person', ada.id);
      em.persist(memo);
      await em.flush();
    });
    actor.user = 'cron';
    const changed = await change('Memo', memo.id, { status: 'review' });
    actor.user = null;
    expect([memo.updatedBy, changed.createdBy.id, changed.updatedBy]).toEqual(['Ada', ada.id, 'cron']);
  });

  it('number the slugs that are taken: in one flush, in the database, and by removed rows', async () => {
    const first = await save(make('Article', { title: 'Café Noir' }), make('Article', { title: 'cafe noir!' }));
    await remove('Article', first[0].id);
    const second = await save(make('Article', { title: 'Other', slug: 'CAFÉ noir' }), make('Article', { title: '%' }));
    expect(slugsOf([...first, ...second])).toEqual(['cafe-noir', 'cafe-noir-1', 'cafe-noir-2', 'article']);
    expect((await change('Article', first[1].id, { title: 'New' })).slug).toBe('cafe-noir-1');
    expect((await change('Article', first[1].id, { slug: '' })).slug).toBe('new');
  });

  it('are set in YAML and XML too', async () => {
    const saved = await save(...['Leaf', 'Leaf', 'Twig', 'Twig'].map((name) => make(name, { title: 'A b' })));
    expect(slugsOf(saved)).toEqual(['a-b', 'a-b-1', 'a-b', 'a-b']);
    await remove('Leaf', saved[0].id);
    expect(await em.connection.fetchColumn('SELECT slug FROM leaf WHERE deleted_at IS NOT NULL')).toEqual(['a-b']);
  });

  it('number the slugs that are reserved', async () => {
    const saved = await save(...['Search', 'search', '1984', 'Research'].map((title) => make('Article', { title })));
    expect(slugsOf(saved)).toEqual(['search-1', 'search-2', '1984-1', 'research']);
  });

  it('fit a slug and its number into the column', async () => {
    const title = 'A very long title indeed';
    const saved = [...(await save(make('Article', { title }))), ...(await save(make('Article', { title })))];
    expect(slugsOf(saved)).toEqual(['a-very-long-titl', 'a-very-long-ti-1']);
  });

  it('keep slugs unique within a scope, and update them when asked to', async () => {
    const owner = make('Person', { name: 'Bo' });
    const chapters = await save(
      ...[owner, owner, null].map((one) => make('Chapter', { title: 'Part One', owner: one })),
    );
    expect(slugsOf(chapters)).toEqual(['part_one', 'part_one_1', 'part_one']);
    expect((await change('Chapter', chapters[0].id, { title: 'Part  one' })).slug).toBe('part_one');
    expect((await change('Chapter', chapters[1].id, { title: 'Two' })).slug).toBe('two');
    expect((await change('Chapter', chapters[0].id, { owner: null })).slug).toBe('part_one_1');
  });

  it('hide what is removed from finds, queries and collections, until it is restored', async () => {
    const author = make('Person', { name: 'Cy' });
    const article = make('Article', { title: 'Gone', author });
    article.readers.add(author);
    await save(author, article);
    await runInScope(async () => {
      em.remove(em.getReference('Article', article.id));
      await em.flush();
      expect(await em.find('Article', article.id)).toBeNull();
      expect(await em.createQuery("SELECT a FROM Article a WHERE a.title = 'Gone'").getResult()).toEqual([]);
      expect(await (await em.find('Person', author.id)).articles.count()).toBe(0);
      const hidden = await em.filters.without('soft_deletable', () => em.find('Article', article.id));
      expect(hidden.deletedAt).toBeInstanceOf(Date);
      hidden.deletedAt = null;
      await em.flush();
    });
    expect(await runInScope(async () => (await em.find('Article', article.id)).readers.count())).toBe(1);
  });

  it('hide soft-deletable children with their parent, and keep the others', async () => {
    const [article, note, reply] = [make('Article', { title: 'Parent' }), make('Note'), make('Reply')];
    article.notes.add(note);
    article.replies.add(reply);
    await save(article, note);
    await remove('Article', article.id);
    expect([await find('Reply', reply.id), (await find('Note', note.id)).id]).toEqual([null, note.id]);
    expect(await em.connection.fetchColumn('SELECT id FROM reply WHERE gone_at IS NOT NULL')).toEqual([reply.id]);
  });

  it('delete for good what is removed twice', async () => {
    const [{ id }] = await save(make('Article', { title: 'Twice' }));
    const rows = () => em.connection.fetchColumn('SELECT title FROM article WHERE id = ?', [id]);
    await remove('Article', id);
    expect(await rows()).toEqual(['Twice']);
    await runInScope(
      () => (
        em.filters.disable('soft_deletable'),
        em.find('Article', id).then((found) => (em.remove(found), em.flush()))
      ),
    );
    expect(await rows()).toEqual([]);
  });

  it("translate by the request's locale, its language, or the default locale", async () => {
    const [translations, requests] = [
      await kernel.container.get(Translations),
      await kernel.container.get('request_stack'),
    ];
    const page = make('Page');
    (await translations.edit(page)).title = 'Colour';
    (await translations.edit(page, 'fr')).title = 'Couleur';
    await save(page);
    await runInScope(async () => {
      const found = await em.find('Page', page.id);
      const request = Request.create('/', { attributes: { _locale: 'fr_CA' } });
      expect((await requests.run(request, () => translations.get(found))).title).toBe('Couleur');
      expect((await translations.get(found, 'de')).title).toBe('Colour');
      expect(await translations.edit(found, 'fr')).toBe(await found.translations.get('fr'));
    });
    await remove('Page', page.id);
    expect(await em.connection.fetchAll('SELECT * FROM page_text')).toEqual([]);
  });
});

describe('with the security bundle', () => {
  const secured = sharedApplication(
    {
      'config/config.yml': `doctrine: { dbal: { url: '%env(DATABASE_URL)%' } }`,
      'app/Entity/Memo.ts': model(`@Entity() export class Memo { ${ID} @Blameable('create') by!: string | null; }`),
    },
    { bundles: [new SecurityBundle()] },
  );

  it('the current user is blamed', async () => {
    const { kernel, em } = await secured.on('sqlite');
    const security = await kernel.container.get('security');
    const write = () => (em.persist(em.create('Memo')), em.flush());
    await runInScope(() => security.runAs({ userIdentifier: 'ada', roles: [] }, write));
    await runInScope(write);
    expect(await runInScope(() => em.getRepository('Memo').findAll())).toMatchObject([{ by: 'ada' }, { by: null }]);
  });
});

describe('a slug', () => {
  it.each([
    ["L'Été à Łódź: Straße № 5", 'lete-a-lodz-strasse-no-5'],
    ['Привет, мой мир', 'привет-мой-мир'],
    ['../<b>%_', 'b'],
  ])('of %s is %s', (text, slug) => {
    expect(slugify(text, '-')).toBe(slug);
  });

  it('has only letters, digits and single separators, and is its own slug', async () => {
    await fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (text) => {
        const slug = slugify(text, '-');
        expect(slug).toMatch(/^([\p{L}\p{M}\p{N}]+(-[\p{L}\p{M}\p{N}]+)*)?$/u);
        expect(slugify(slug, '-')).toBe(slug);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});

describe('a behaviour that cannot work stops the boot', () => {
  it.each([
    [`@Timestampable('create') at!: string;`, '"at" is timestampable, so it must be a Date'],
    [`@Blameable('create') by!: string;`, 'register a service that implements BlameProviderInterface'],
    [
      `@Column() title!: string; @Sluggable({ fields: ['title'], reserved: '(' }) slug!: string;`,
      'a regular expression',
    ],
    [`@Column() title!: string; @Sluggable({ fields: ['titel'] }) slug!: string;`, 'Did you mean "title"?'],
    [`@Sluggable({ fields: ['id'] }) slug!: string;`, 'cannot be made from "id", which has no value before the insert'],
    [
      `@ManyToMany() peers!: Collection<Thing>; @Timestampable({ on: 'change', field: 'peers' }) at!: Date;`,
      '"at" cannot watch "peers"',
    ],
  ])('%s', async (members, message) => {
    const files = { 'app/Entity/Thing.ts': model(`@Entity() export class Thing { ${ID} ${members} }`) };
    expect(await bootFault(files)).toContain(message);
  });
});
