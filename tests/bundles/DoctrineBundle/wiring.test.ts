import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { beforeAll, describe, expect, it } from 'vitest';
import { createProject } from '../../support/project.ts';
import { bootFault, ID, model, sharedApplication } from './support.ts';

const application = sharedApplication({
  'config/config.yml': `
    doctrine:
      dbal:
        url: '%env(DATABASE_URL)%'
        types: { shout: App\\Doctrine#ShoutType }
        connections:
          default: { logging: true }
          old_shop: { driver: pdo_sqlite, memory: true, password: ~ }
      orm:
        filters: { above: { class: App\\Doctrine#AboveFilter, enabled: true, parameters: { rank: 0 } } }
        entity_managers:
          default: { auto_mapping: true, default_repository_class: App\\Doctrine#CountingRepository }
          old_shop:
            connection: old_shop
            naming_strategy: default
            mappings: { Old: { dir: app/Legacy } }
    services:
      App\\: { resource: ../app }
      tagged:
        class: App\\Doctrine#Tagged
        tags:
          - { name: doctrine.event_listener, event: postPersist, priority: 5, entity_manager: default }
          - { name: doctrine.orm.entity_listener, entity: App\\Entity\\Book, event: postPersist, method: book }`,
  'config/routing.yml': 'app: { resource: ../app/Controller, type: attribute }',
  'app/Entity/Book.ts': model(`
    @Entity() export class Book {
      ${ID}
      @Column() slug!: string;
      @Column() rank = 1;
      @Column({ type: 'shout' }) motto: string | null = null;
    }`),
  'app/Legacy/OldOrder.ts': model(`@Entity() export class OldOrder { ${ID} }`),
  'app/Doctrine.ts': model(`
    import type { Book } from './Entity/Book.ts';
    import type { OldOrder } from './Legacy/OldOrder.ts';
    export const heard: string[] = [];
    export class ShoutType extends Type<string> {
      storedAs = { type: 'text' };
      toDatabase(value) { return value.toUpperCase(); }
      fromDatabase(value) { return value; }
    }
    export class AboveFilter extends SqlFilter {
      addFilterConstraint(metadata, alias, filter) { return filter.column('rank') + ' > ' + filter.getParameter('rank'); }
    }
    export class CountingRepository<T> extends Repository<T> { bySlug({ name }) { return this.findOneBy({ slug: name }); } }
    export class Shelf extends Repository<Book> {}
    export class Stock extends Repository<Book> {
      constructor(manager: EntityManager, readonly connection: Connection) { super(manager, 'Book'); }
    }
    export class Consumer {
      constructor(
        readonly manager: EntityManager,
        readonly oldShopEntityManager: EntityManager,
        readonly oldShopConnection: Connection,
        readonly books: Repository<Book>,
        readonly orders: EntityRepository<OldOrder>,
        readonly shelf: Shelf,
        readonly stock: Stock,
      ) {}
    }
    export class Tagged {
      postPersist() { heard.push('tagged'); }
      book(book) { heard.push('book ' + book.slug); }
    }
    export class Subscriber implements OrmSubscriberInterface {
      constructor(readonly manager: EntityManager) {}
      getSubscribedEvents() { return ['postPersist']; }
      postPersist() { heard.push('subscriber'); }
    }
    export class Decorated {
      @AsDoctrineListener({ event: 'postPersist', priority: 9 }) first() { heard.push('decorated'); }
    }`),
  'app/Controller/BookController.ts': model(`
    import { Response } from 'partita/http-foundation';
    import { Route } from 'partita/routing';
    import type { Book } from '../Entity/Book.ts';
    const slugs = (...books) => new Response(books.map((book) => book?.slug ?? 'none').join());
    export class BookController {
      @Route('/id/{id}') byId(book: Book) { return slugs(book); }
      @Route('/two/{first}/{second_slug}') two(first: Book, second: Book) { return slugs(first, second); }
      @Route('/maybe/{slug}') maybe(book: Book | null) { return slugs(book); }
      @Route('/mapped/{name}') mapped(@MapEntity({ mapping: { name: 'slug' } }) book: Book) { return slugs(book); }
      @Route('/method/{name}') method(@MapEntity({ method: 'bySlug' }) book: Book) { return slugs(book); }
      @Route('/rank/{rank}') rank(book: Book) { return slugs(book); }
      @Route('/unclear/{name}') unclear(book: Book) { return slugs(book); }
    }`),
});

describe('an application with two managers', () => {
  let kernel, em, consumer;

  beforeAll(async () => {
    ({ kernel, em } = await application.on('sqlite'));
    consumer = await kernel.container.get('App\\Doctrine#Consumer');
    await runInScope(async () => {
      for (const values of [{ slug: 'a', motto: 'hi' }, { slug: 'b' }, { slug: 'hidden', rank: 0 }]) {
        em.persist(Object.assign(em.create('Book'), values));
        await em.flush();
      }
    });
  });

  it('injects managers and connections by argument name, and repositories by entity', async () => {
    const registry = await kernel.container.get('doctrine');
    expect(consumer.manager).toBe(em);
    expect(consumer.oldShopEntityManager).toBe(registry.getManagerForClass('Old:OldOrder'));
    expect(consumer.oldShopConnection).toBe(registry.getConnection('old_shop'));
    expect(consumer.orders).toBe(consumer.oldShopEntityManager.getRepository('OldOrder'));
    expect([consumer.books.constructor.name, consumer.shelf.constructor.name]).toEqual(['CountingRepository', 'Shelf']);
    expect(consumer.stock.connection).toBe(em.connection);
    expect(consumer.oldShopEntityManager.metadata.all.map(({ table }) => table.name)).toEqual(['OldOrder']);
    expect(() => registry.getManager('oldshop')).toThrow('Did you mean "old_shop"?');
  });

  it('makes no services of entities', () => {
    expect([kernel.container.has('App\\Entity\\Book'), kernel.container.has('App\\Doctrine#Consumer')]).toEqual([
      false,
      true,
    ]);
  });

  it('uses the configured type and filter', async () => {
    const books = await runInScope(() => consumer.shelf.findAll());
    expect(books.map(({ slug, motto }) => [slug, motto])).toEqual([
      ['a', 'HI'],
      ['b', null],
    ]);
  });

  it('calls entity listeners, and then listeners and subscribers by priority', async () => {
    const { heard } = await application.project.import('app/Doctrine.ts');
    expect(heard.slice(0, 4)).toEqual(['book a', 'decorated', 'tagged', 'subscriber']);
  });

  it.each([
    ['/id/2', 200, 'b'],
    ['/two/2/a', 200, 'b,a'],
    ['/maybe/nothing', 200, 'none'],
    ['/mapped/a', 200, 'a'],
    ['/method/b', 200, 'b'],
    ['/id/3', 404, ''],
    ['/rank/abc', 404, ''],
    ['/id/99999999999999999999999', 404, ''],
    ['/mapped/%00', 404, ''],
    ['/method/nothing', 404, ''],
    ['/unclear/a', 500, 'no route parameter says which'],
  ])('answers %s with %i', async (path, status, text) => {
    const response = await kernel.handle(Request.create(path));
    expect([response.status, await response.text()]).toEqual([
      status,
      status === 200 ? text : expect.stringContaining(text),
    ]);
  });

  it('logs statements with their parameters', async () => {
    await em.connection.fetchValue('SELECT ? AS logged', ['x'.repeat(100)]);
    await expect
      .poll(() =>
        readFileSync(`${kernel.logDir}/test.log`, 'utf8')
          .split('\n')
          .find((line) => line.includes('AS logged')),
      )
      .toMatch(/(?=.*"doctrine")(?=.*100 characters)/);
  });

  it('lists and describes entities', async () => {
    expect((await runCommand(kernel, ['doctrine:mapping:info'])).stdout).toMatch(
      /App\\Entity\\Book\W+book\b.*Book\.ts:\d/,
    );
    expect((await runCommand(kernel, ['doctrine:mapping:info', 'Book'])).stdout).toMatch(
      /motto\W+shout\W+motto\W+nullable/,
    );
    const { stdout } = await runCommand(kernel, ['doctrine:mapping:info', '--em=old_shop', '--format=json']);
    expect(JSON.parse(stdout)).toMatchObject([{ shortName: 'OldOrder' }]);
    expect((await runCommand(kernel, ['doctrine:cache:clear-metadata', '--em=old_shop'])).stdout).toContain('1 entity');
  });

  it('runs SQL', async () => {
    const run = (...rest) => runCommand(kernel, ['doctrine:query:sql', ...rest]);
    expect((await run("SELECT slug, motto FROM book WHERE slug <> '?'")).stdout).toMatch(/hidden\W+NULL/);
    expect((await run('UPDATE book SET slug = slug')).stdout).toContain('3 rows affected');
    expect(JSON.parse((await run('SELECT 1 AS one', '--connection=old_shop', '--format=json')).stdout)).toEqual([
      { one: 1 },
    ]);
    expect(await run('SELECT * FROM nowhere')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('nowhere'),
    });
  });
});

describe('compiled metadata', () => {
  it('needs no config, and follows a mapping file in debug mode', async () => {
    const mapping = (table) => ({
      'app/Resources/config/doctrine/Note.orm.yml': `App\\Entity\\Note: { table: ${table}, id: { id: ~ } }`,
    });
    const project = createProject({ 'app/Entity/Note.ts': 'export class Note { id!: number; }', ...mapping('first') });
    const boot = async () =>
      (await project.boot({ bundles: [new DoctrineBundle()] })).container.get('doctrine.orm.entity_manager');
    const em = await boot();
    await em.connection.fetchValue('SELECT 1');
    expect([em.metadata.get('App:Note').table.name, existsSync(project.path('var/test.sqlite'))]).toEqual([
      'first',
      true,
    ]);
    project.write(mapping('second'));
    expect((await boot()).metadata.get('Note').table.name).toBe('second');
  });

  it('lets a warm production boot get a repository with no parser and no MikroORM', async () => {
    const project = createProject({
      'app/Entity/Note.ts': model(
        `@Entity() @SoftDeletable() export class Note { ${ID} @Timestampable('create') at!: Date; }`,
      ),
      'warm.ts': `
        import { registerHooks } from 'node:module';
        registerHooks({ resolve: (specifier, context, next) => (console.log(specifier), next(specifier, context)) });
        const { DoctrineBundle } = await import('partita/doctrine-bundle');
        const { FrameworkBundle } = await import('partita/framework-bundle');
        class ProjectKernel extends (await import('partita/http-kernel')).Kernel {
          registerBundles() { return [new FrameworkBundle(), new DoctrineBundle()]; }
        }
        const kernel = new ProjectKernel({ projectDir: import.meta.dirname, environment: 'prod' });
        await kernel.boot();
        console.log('table', (await kernel.container.get('doctrine')).getRepository('Note').metadata.table.name);
        await kernel.shutdown();`,
    });
    await project.boot({ bundles: [new DoctrineBundle()], environment: 'prod' });
    const loaded = execFileSync(process.execPath, ['--import', 'partita/register', project.path('warm.ts')], {
      encoding: 'utf8',
    });
    expect(loaded).toMatch(/classDecorators[^]*table note/);
    expect(loaded.match(/^(@mikro-orm|zod|yaml|oxc-parser|oxc-resolver).*/gm)).toBeNull();
  });
});

describe('a fault stops the boot', () => {
  const files = {
    'app/Model/Author.ts': 'export interface Author {}',
    'app/Entity/Robot.ts': model(`@Entity() export class Robot { ${ID} }`),
  };
  const services = (source) => ({
    'config/config.yml': 'services: { App\\Thing: { public: true } }',
    'app/Thing.ts': model(source),
  });

  it.each([
    [
      'a target that does not implement the interface',
      {
        'config/config.yml':
          'doctrine:\n  orm:\n    resolve_target_entities:\n      App\\Model\\Author: App\\Entity\\Robot',
      },
      'config.yml:4: App\\Model\\Author cannot resolve to App\\Entity\\Robot, which does not implement it',
    ],
    [
      'an unknown bundle',
      { 'config/config.yml': 'doctrine:\n  orm:\n    mappings:\n      Ap: ~' },
      /config.yml:4: .*no bundle "Ap". Did you mean "App"\?/,
    ],
    [
      'an unknown connection',
      { 'config/config.yml': 'doctrine:\n  orm:\n    connection: other' },
      /config.yml:3: .*"other" is not defined/,
    ],
    [
      'a type that is none',
      { 'config/config.yml': 'doctrine:\n  dbal:\n    types: { x: App\\Entity\\Robot }' },
      /config.yml:3: .*must extend Type/,
    ],
    [
      'a repository class that needs services',
      {
        'app/Entity/Cat.ts': model(
          `export class Cats extends Repository<Cat> { constructor(m: EntityManager, c: Connection) { super(m, Cat); } } @Entity({ repositoryClass: Cats }) export class Cat { ${ID} }`,
        ),
      },
      'needs other services',
    ],
    [
      'a repository of no entity',
      services(
        `import type { Author } from './Model/Author.ts';\nexport class Thing { constructor(authors: Repository<Author>) {} }`,
      ),
      'Thing.ts:2: "App\\Model\\Author" is not a mapped entity',
    ],
    [
      'a metadata listener that needs the manager',
      services(
        'export class Thing implements LoadClassMetadataListenerInterface { constructor(manager: EntityManager) {} loadClassMetadata() {} }',
      ),
      'needs the metadata first',
    ],
    [
      'an entity listener with arguments that is no service',
      {
        'app/Entity/Cat.ts': model(
          `export class L { constructor(a: string) {} postLoad() {} } @Entity() @EntityListeners([L]) export class Cat { ${ID} }`,
        ),
      },
      'so it must be a service',
    ],
  ])('%s', async (_fault, more, message) => {
    expect(await bootFault({ ...files, ...more })).toMatch(message);
  });
});
