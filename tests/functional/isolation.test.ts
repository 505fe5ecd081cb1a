import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { expect, test } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { createProject } from '../support/project.ts';

const entities = {
  'config/config.yml': 'services:\n  App\\: { resource: ../app }',
  'app/Entity/Shelf.ts': `
    import { Column, Entity, GeneratedValue, Id, OneToMany } from 'partita/mapping';
    import type { Collection } from 'partita/orm';
    import { Book } from './Book.ts';
    @Entity() export class Shelf {
      @Id() @GeneratedValue() id!: number;
      @Column() label: string = 'stored';
      @OneToMany({ mappedBy: 'shelf', cascade: ['persist'] }) books!: Collection<Book>;
      addBook() { this.books.add(new Book()); return this; }
    }
  `,
  'app/Entity/Book.ts': `
    import { Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
    import { Shelf } from './Shelf.ts';
    @Entity() export class Book {
      @Id() @GeneratedValue() id!: number;
      @ManyToOne({ inversedBy: 'books' }) shelf!: Shelf;
      get isShelved() { return this.shelf instanceof Shelf; }
    }
  `,
};

async function bootWithShelf(project) {
  const kernel = await project.boot({ bundles: [new DoctrineBundle()] });
  await runCommand(kernel, 'doctrine:schema:create');
  const manager = await kernel.container.get('doctrine.orm.entity_manager');
  await runInScope(async () => {
    manager.persist(manager.create('App\\Entity\\Shelf').addBook());
    await manager.flush();
  });
  return { kernel, manager };
}

test.each(['Shelf', 'Book'])('two entities that import each other work when %s is imported first', async (first) => {
  const project = createProject(entities);
  await project.import(`app/Entity/${first}.ts`);
  const { manager } = await bootWithShelf(project);
  expect(await runInScope(async () => (await manager.find('App\\Entity\\Book', 1)).isShelved)).toBe(true);
});

test('200 overlapping requests through one service each see their own request and identity map', async () => {
  const project = createProject({
    ...entities,
    'config/routing.yml': "visit: { path: '/{visitor}', controller: 'App\\Librarian::visit' }",
    'app/Librarian.ts': `
      import { RequestStack } from 'partita';
      import { Repository } from 'partita/orm';
      import { Shelf } from './Entity/Shelf.ts';
      export class Librarian {
        private readonly allArrived = Promise.withResolvers<void>();
        private readonly seen = new Set<Shelf>();
        constructor(private readonly requests: RequestStack, private readonly shelves: Repository<Shelf>) {}
        async visit(visitor: string) {
          const shelf = await this.shelves.find(1);
          shelf.label += ' for ' + visitor;
          if (this.seen.add(shelf).size === 200) this.allArrived.resolve();
          await this.allArrived.promise;
          const [again] = await this.shelves.findAll();
          return [this.requests.current.pathInfo, again === shelf, again.label];
        }
      }
    `,
  });
  const { url } = await (await bootWithShelf(project)).kernel.listen({ port: 0 });
  const visitors = Array.from({ length: 200 }, (_unused, number) => `v${number}`);
  const answers = await Promise.all(
    visitors.map(async (visitor) => JSON.parse((await rawRequest(url, `/${visitor}`)).text)),
  );
  expect(answers).toEqual(visitors.map((visitor) => [`/${visitor}`, true, `stored for ${visitor}`]));
});
