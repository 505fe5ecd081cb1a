import { BlogBundle } from 'partita/blog-bundle';
import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { InMemoryUser } from 'partita/security';
import { Client } from 'partita/testing';
import { createDatabase } from '../../support/databases.ts';
import { createProject } from '../../support/project.ts';

/** A whole application on BlogBundle, with an author class of its own and no UserBundle. */
const FILES = {
  'config/config.yml': `
    framework:
      secret: not-a-secret
      session: { dsn: 'memory://' }
    doctrine:
      dbal: { url: '%env(DATABASE_URL)%' }
    security:
      providers:
        writers: { entity: { class: App\\Entity\\Writer, property: handle } }
        staff: { memory: { users: { root: { roles: [ROLE_BLOG_EDITOR] } } } }
        all: { chain: { providers: [staff, writers] } }
      firewalls:
        main: { provider: all, form_login: { login_path: /sign-in } }
    blog:
      posts_per_page: 2
      posts_in_feed: 3
      posts_in_sidebar: 2
      tags_in_sidebar: 2
      cache_lifetime: 90
      covers: { directory: pictures, max_size: 2k }
  `,
  'config/routing.yml': `
    blog: { resource: '@BlogBundle/Resources/config/routing.yml', prefix: /zine, trailing_slash_on_root: false }
    admin: { resource: '@BlogBundle/Resources/config/routing_admin.yml', prefix: /admin }
  `,
  'app/Entity/Writer.ts': `
    import type { AuthorInterface } from 'partita/blog-bundle';
    import { Column, Entity, Id } from 'partita/mapping';
    @Entity() export class Writer implements AuthorInterface {
      @Id() @Column({ length: 20 }) handle!: string;
      @Column({ type: 'json' }) roles: string[] = [];
      get userIdentifier() { return this.handle; }
      get displayName(): string { return '@' + this.handle; }
    }
  `,
  'app/Entity/Story.ts': `
    import { Post } from 'partita/blog-bundle';
    import { Entity } from 'partita/mapping';
    @Entity() export class Story extends Post {}
  `,
  'app/Entity/Reply.ts': `
    import { Comment } from 'partita/blog-bundle';
    import { Entity } from 'partita/mapping';
    @Entity() export class Reply extends Comment {}
  `,
};

const WRITERS = { author: ['ROLE_BLOG_AUTHOR'], rival: ['ROLE_BLOG_AUTHOR'], editor: ['ROLE_BLOG_EDITOR'], reader: [] };

export function createZine() {
  return createProject(FILES, { keep: true });
}

/** Boots the application on an empty database, with a logged-in client for each kind of user. */
export async function startZine(project, platform = 'sqlite') {
  const database = await createDatabase(platform);
  const kernel = await project.boot({ bundles: [new BlogBundle()], env: { DATABASE_URL: database.url } });
  await runCommand(kernel, 'doctrine:schema:create');
  const manager = await kernel.container.get('doctrine.orm.entity_manager');
  const clients = { visitor: new Client(kernel), root: new Client(kernel) };
  await clients.root.loginAs(new InMemoryUser('root', ['ROLE_BLOG_EDITOR']));
  await runInScope(async () => {
    for (const [handle, roles] of Object.entries(WRITERS)) {
      const writer = Object.assign(manager.create('App\\Entity\\Writer'), { handle, roles });
      manager.persist(writer);
      await manager.flush();
      await (clients[handle] = new Client(kernel)).loginAs(writer);
    }
  });

  return {
    ...clients,
    kernel,
    manager,
    query: (dql) => runInScope(() => manager.createQuery(dql).getArrayResult()),

    /** Fills the editor for a new post, and gives the page that follows. */
    async write({ tags, ...fields }, client = clients.author) {
      await client.get('/admin/posts/new');
      const post = { title: 'A title', summary: 'A summary', content: 'A text', ...fields };
      return client.submitForm('Save', { post }, { extra: tags && { post: { tags } } });
    },

    async addCategory(name) {
      await clients.editor.get('/admin/categories');
      return clients.editor.submitForm('Add a category', { Name: name });
    },

    clear: () =>
      runInScope(async () => {
        for (const entity of ['Post', 'Tag', 'Category']) {
          await manager.createQuery(`DELETE FROM BlogBundle:${entity} e`).execute();
        }
      }),

    async stop() {
      await kernel.shutdown();
      await database.drop();
    },
  };
}
