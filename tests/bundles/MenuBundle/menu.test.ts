import { readFileSync } from 'node:fs';
import { Group, Menu, MenuBuilder, MenuBundle } from 'partita/menu-bundle';
import { SchemaTool } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { SecurityBundle } from 'partita/security-bundle';
import { Client } from 'partita/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject } from '../../support/project.ts';

const COMMON = {
  'config/config.yml': `
    imports: [more.yml]
    framework:
      secret: not-a-secret-for-tests
      session: { dsn: 'memory://' }
      logger: { terminal: silent }
    twig: { strict_variables: true }
    services:
      App\\: { resource: ../app, exclude: ../app/Entity }
  `,
  'config/routing.yml': `
    menu: { resource: '@MenuBundle/Resources/config/routing.yml' }
    app: { resource: ../app/Controller }
  `,
  'app/Entity/Link.ts': `
    import { AssociationOverrides, Column, Entity } from 'partita/mapping';
    import { Menu } from 'partita/menu-bundle';

    @Entity({ table: 'site_link' })
    @AssociationOverrides({ groups: { joinTable: { name: 'link_access' } } })
    export class Link extends Menu {
      @Column() icon: string | null = null;
    }
  `,
  'app/Entity/Audience.ts': `
    import { AttributeOverrides, Entity } from 'partita/mapping';
    import { Group } from 'partita/menu-bundle';

    @Entity({ table: 'site_audience' })
    @AttributeOverrides({ name: { name: 'title' } })
    export class Audience extends Group {}
  `,
  'app/Controller/PageController.ts': `
    import { MapQueryParameter, Response, Route } from 'partita';
    import type { Environment } from 'partita/twig';

    export class PageController {
      @Route({ en: '/', fr: '/fr' }, { name: 'home' })
      @Route({ en: '/blog', fr: '/fr/blog' }, { name: 'blog' })
      @Route('/blog/{slug}', { name: 'post' })
      @Route('/blogroll', { name: 'blogroll' })
      async page(twig: Environment, @MapQueryParameter() code: string = "{{ menu('main') }}") {
        const template = await twig.createTemplate(code, 'page.html.twig');
        return new Response(await template.render({})).setCache({ sharedMaxAge: 60 });
      }
    }
  `,
  'app/Resources/translations/messages.en.yml': 'menu: { home: Home }',
  'app/Resources/translations/messages.fr.yml': 'menu: { home: Accueil }',
  'app/Resources/views/icons.html.twig': `
    {% extends '@!Menu/menu.html.twig' %}
    {% block menu_label %}[{{ node.item.icon }}{{ level }}] {{ parent() }}{% endblock %}
  `,
};

const MAIN = {
  name: 'main',
  label: 'Main',
  children: [
    {
      label: 'Blog',
      route: 'blog',
      position: 1,
      children: [{ label: 'Été', route: 'post', routeParameters: { slug: 'été' } }],
    },
    { label: 'menu.home', route: 'home', icon: 'house' },
    {
      label: 'Staff',
      position: 2,
      children: [{ label: 'Drafts', uri: '/drafts', groups: ['ROLE_EDITOR', 'ROLE_ADMIN'] }],
    },
    {
      label: 'Admin',
      name: 'admin',
      uri: '/admin',
      position: 3,
      groups: ['ROLE_ADMIN'],
      children: [{ label: 'Users', uri: '/admin/users' }],
    },
    { label: 'Log in', uri: '/login', position: 4, groups: ['guest'] },
  ],
};

async function startSite(files, bundles = []) {
  const project = createProject({ ...COMMON, ...files }, { keep: true });
  const kernel = await project.boot({ bundles: [new MenuBundle(), ...bundles], debug: false });
  const manager = await kernel.container.get('doctrine.orm.entity_manager');
  await runInScope(() => new SchemaTool(manager).create());

  const add = (tree) =>
    runInScope(async () => {
      const known = new Map((await manager.getRepository(Group).findAll()).map((group) => [group.name, group]));
      const create = ({ children = [], groups = [], ...fields }) => {
        const item = Object.assign(manager.create(Menu), fields);
        for (const name of groups) {
          known.set(name, known.get(name) ?? Object.assign(manager.create(Group), { name }));
          item.groups.add(known.get(name));
        }
        item.children.add(...children.map(create));
        return item;
      };
      manager.persist(create(tree));
      await manager.flush();
    });
  await add(MAIN);
  const get = (path, { code, user } = {}) =>
    new Client(kernel).get(path, {
      query: code ? { code } : {},
      headers: user ? { authorization: `Basic ${btoa(`${user}:secret`)}` } : {},
    });
  return { project, kernel, manager, add, get };
}

describe('with a firewall', () => {
  let site;
  beforeAll(async () => {
    const files = {
      'config/more.yml': `
        security:
          password_hashers: { default: plaintext }
          providers:
            staff:
              memory:
                users:
                  editor: { password: secret, roles: ROLE_EDITOR }
                  admin: { password: secret, roles: ROLE_ADMIN }
          firewalls:
            main: { http_basic: ~, form_login: ~ }
      `,
      'app/RoleGroups.ts': `
        import type { VisitorGroupsInterface } from 'partita/menu-bundle';
        import type { Security } from 'partita/security';

        export class RoleGroups implements VisitorGroupsInterface {
          constructor(private readonly security: Security) {}

          async getGroups(): Promise<readonly string[]> {
            const { user, roles } = await this.security.getToken();
            return user === null ? ['guest'] : roles;
          }
        }
      `,
    };
    site = await startSite(files, [new SecurityBundle()]);
  });
  afterAll(() => site.project.remove());

  const labels = async (path, options) => (await site.get(path, options)).texts('li > a, li > span');

  test('concurrent visitors each see the items of their groups, in order, and no empty heading', async () => {
    expect(await Promise.all([undefined, 'editor', 'admin'].map((user) => labels('/', { user })))).toEqual([
      ['Home', 'Blog', 'Été', 'Log in'],
      ['Home', 'Blog', 'Été', 'Staff', 'Drafts'],
      ['Home', 'Blog', 'Été', 'Staff', 'Drafts', 'Admin', 'Users'],
    ]);
  });

  test('it is a labelled navigation of nested lists', async () => {
    const page = await site.get('/');
    expect(page.texts('nav[aria-label=Main] > ul > li > ul > li > a[href="/blog/%C3%A9t%C3%A9"]')).toEqual(['Été']);
  });

  test.each([
    ['/', ['Home'], ['Home']],
    ['/blog?page=2', ['Blog'], ['Blog']],
    ['/blog/%c3%a9t%c3%a9', ['Été'], ['Blog', 'Été']],
    ['/blog/other', [], ['Blog']],
    ['/blogroll', [], []],
    ['/fr/blog', ['Blog'], ['Blog']],
    ['/fr', ['Accueil'], ['Accueil']],
  ])('on %s, %j is current and %j active', async (path, current, active) => {
    const page = await site.get(path);
    expect([page.texts('li.current > [aria-current=page]'), page.texts('li.active > a')]).toEqual([current, active]);
  });

  test('a link with a query is current only with it, and one to another site or a fragment never', async () => {
    const uris = ['/blog?tag=a', '/blog?tag=b', 'https://other.example/blog', '#top'];
    await site.add({ name: 'tags', children: uris.map((uri) => ({ label: uri, uri })) });
    expect((await site.get('/blog?tag=a', { code: "{{ menu('tags') }}" })).texts('.active')).toEqual(['/blog?tag=a']);
  });

  test('an anonymous visitor gets no session, and only a menu that depends on groups makes the page private', async () => {
    await site.add({ name: 'footer', children: [{ label: 'About', uri: '/about' }] });
    const [main, footer] = [await site.get('/'), await site.get('/fr', { code: "{{ menu('footer') }}" })];
    expect([main.headers.getAll('set-cookie'), footer.headers.getAll('set-cookie')]).toEqual([[], []]);
    expect(main.headers.get('cache-control')).toContain('private');
    expect(footer.headers.get('cache-control')).toContain('s-maxage=60');
    expect(footer).toHaveElement('nav[aria-label="Rubriques du site"]');
  });

  test('a menu of any size and depth takes one query', async () => {
    const branch = (depth) => ({
      label: 'x',
      uri: '/x',
      groups: ['guest', 'ROLE_ADMIN'],
      children: depth ? [branch(depth - 1), branch(depth - 1)] : [],
    });
    await site.add({ name: 'big', children: [branch(4)] });
    const queries = [];
    const stop = site.manager.connection.addLogger((entry) => queries.push(entry));
    expect(await labels('/', { code: "{{ menu('big') }}" }).finally(stop)).toHaveLength(31);
    expect(queries).toHaveLength(1);
  });

  test("the bundle's join query works on the tables and columns that the application named", async () => {
    const items = await runInScope(() => site.manager.getRepository(Menu).findForGroup('ROLE_EDITOR'));
    expect(items.map((item) => [item.constructor.name, item.label])).toEqual([['Link', 'Drafts']]);
    const sql =
      "SELECT COUNT(*) FROM site_link l JOIN link_access x ON x.menu_id = l.id JOIN site_audience a ON a.id = x.group_id WHERE a.title = 'ROLE_EDITOR'";
    expect(await runInScope(() => site.manager.connection.fetchValue(sql))).toBe(1);
  });

  test('arguments choose the depth, the template, the current page and the groups', async () => {
    const page = await site.get('/', {
      code: "{{ menu('main', depth: 1, current: '/admin/users', groups: ['ROLE_ADMIN']) }}",
    });
    expect([page.texts('li'), page.texts('.active')]).toEqual([['Home', 'Blog', 'Admin'], ['Admin']]);
    const icons = await labels('/', { code: "{{ menu('main', template: 'icons.html.twig') }}" });
    expect(icons).toEqual(['[house1] Home', '[1] Blog', '[2] Été', '[1] Log in']);
    expect(
      (await site.get('/', { code: "{{ menu_tree('main').children|map(node => node.url)|join(' ') }}" })).body,
    ).toBe('/ /blog /login');
  });

  test("a named item inside a menu keeps its own groups and its parents'", async () => {
    await site.add({
      groups: ['ROLE_ADMIN'],
      children: [{ name: 'inner', children: [{ label: 'Inner', uri: '/inner' }] }],
    });
    const code = "{{ menu('admin') }}{{ menu('inner') }}";
    expect(await labels('/', { code, user: 'editor' })).toEqual([]);
    expect(await labels('/', { code, user: 'admin' })).toEqual(['Users', 'Inner']);
  });

  test('stored text stays text, and a bad item or name is logged and left out', async () => {
    const children = [
      { label: '<b>&', uri: '/a"><i>' },
      { label: 'Script', uri: ' Java\nScript:alert(1)' },
      { label: 'Gone', route: 'removed' },
      { label: 'Incomplete', route: 'post' },
      { label: 'Mail', uri: 'mailto:team@example.com' },
    ];
    await site.add({ name: 'odd', label: '"><i>', children });
    const page = await site.get('/', { code: "{{ menu('odd') }}{{ menu('mian') }}" });
    expect(page.texts('li')).toEqual(['<b>&', 'Mail']);
    expect(page).not.toHaveElement('b, i');
    const log = readFileSync(site.project.path('var/logs/test.log'), 'utf8');
    expect(log).toMatch(/Script.*\n.*Gone.*removed.*\n.*Incomplete.*slug.*\n.*mian.*Did you mean/);
  });

  test('a circle of parents ends', async () => {
    await site.add({ name: 'ring', uri: '/ring', children: [{ label: 'Only', uri: '/only' }] });
    await runInScope(async () => {
      const items = site.manager.getRepository(Menu);
      (await items.findOneBy({ name: 'ring' })).parent = await items.findOneBy({ label: 'Only' });
      await site.manager.flush();
    });
    expect(await labels('/', { code: "{{ menu('ring') }}" })).toEqual(['Only']);
  });

  test("the route gives the visitor's menu as JSON, and no hidden one", async () => {
    const users = { label: 'Users', url: '/admin/users', isCurrent: true, isActive: true, children: [] };
    expect((await site.get('/menus/admin?current=/admin/users', { user: 'admin' })).json().children).toEqual([users]);
    expect(await site.get('/menus/admin')).toHaveStatus(404);
    expect(await site.get('/menus/none')).toHaveStatus(404);
    expect(await site.get('/menus/main?current=http://[')).toHaveStatus(200);
  });

  test('outside a request, it is built with no current item', async () => {
    const builder = await site.kernel.container.get(MenuBuilder);
    const { children, isActive } = await runInScope(() => builder.build('main'));
    expect([children.map(({ url }) => url), isActive]).toEqual([['/', '/blog', '/login'], false]);
  });
});

test('with no service for groups only public items show, and the config sets the template and the domain', async () => {
  const site = await startSite({ 'config/more.yml': 'menu: { template: icons.html.twig, translation_domain: false }' });
  const page = await site.get('/').finally(site.project.remove);
  expect(page.texts('a')).toEqual(['[house1] menu.home', '[1] Blog', '[2] Été']);
});
