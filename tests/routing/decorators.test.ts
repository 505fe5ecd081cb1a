import { Reflector } from 'partita/reflection';
import { loadRoutes } from 'partita/routing';
import { expect, test } from 'vitest';
import { createProject, dedent, errorOf } from '../support/project.ts';

/** Loads a folder of controllers. Each file gets the import of Route on its first line. */
async function load(sources, options = {}) {
  const files = Object.entries(sources).map(([name, source]) => [
    `app/Controller/${name}.ts`,
    `import { Route } from 'partita/routing'; ${dedent(source)}`,
  ]);
  const { dir } = createProject(Object.fromEntries(files));
  const reflector = new Reflector({ projectDir: dir, roots: { App: 'app' } });
  return (await loadRoutes('app/Controller', { directory: dir, reflector, ...options })).routes;
}

const pathsOf = (routes) => routes.map(({ name, path }) => `${name} ${path}`);

test("a class's @Route gives its methods a prefix and settings, and theirs win", async () => {
  const routes = await load({
    BlogController: String.raw`
      @Route('/blog/', { name: 'blog_', methods: 'GET', defaults: { page: 5, size: 10 }, schemes: 'https' })
      export class BlogController {
        @Route('/{page<\\d+>?1}', { name: 'index' })
        index() {}

        @Route({ path: '{slug}', name: 'save', methods: ['POST'], requirements: { slug: /[a-z]+/ } })
        save() {}

        helper() {}
      }
    `,
    helpers: 'export default { notRoutes: 1 };',
  });
  expect(routes).toMatchObject([
    {
      name: 'blog_index',
      path: '/blog/{page}',
      methods: ['GET'],
      defaults: { page: '1', size: 10, _controller: String.raw`App\Controller\BlogController::index` },
      location: { line: 4 },
    },
    {
      name: 'blog_save',
      path: '/blog/{slug}',
      methods: ['POST'],
      schemes: ['https'],
      requirements: { slug: '[a-z]+' },
    },
  ]);
});

test('routes without a name are named after the class and method, and keep their order but for priority', async () => {
  const routes = await load({
    'Admin/UserController': `
      @Route('/users')
      export class UserController {
        @Route() @Route('.json') listAction() {}
        @Route('/new', { priority: 1 }) create() {}
      }
    `,
    PingController: `
      @Route('/ping')
      export class PingController { invoke() {} }
    `,
  });
  expect(pathsOf(routes)).toEqual([
    'app_admin_user_create /users/new',
    'app_admin_user_list /users',
    'app_admin_user_list_1 /users.json',
    'app_ping /ping',
  ]);
  expect(routes[3].defaults._controller).toBe(String.raw`App\Controller\PingController::invoke`);
});

test('subclasses inherit the routes of an abstract class, each under its own prefix', async () => {
  const routes = await load({
    crud: `
      export abstract class Crud {
        @Route('/', { name: 'list' }) list() {}
        @Route('/{id}', { name: 'show' }) show() {}
      }
      @Route('/tags', { name: 'tag_' })
      export class TagController extends Crud {}
      @Route('/posts', { name: 'post_' })
      export class PostController extends Crud {
        @Route('/{slug}', { name: 'show' }) show() {}
      }
    `,
  });
  expect(pathsOf(routes)).toEqual([
    'tag_list /tags/',
    'tag_show /tags/{id}',
    'post_list /posts/',
    'post_show /posts/{slug}',
  ]);
});

test('paths can be localised on the class and the method, and limited to environments', async () => {
  const source = `
    @Route({ en: '/en', nl: '/nl' }, {})
    export class PageController {
      @Route({ en: '/about', nl: '/over' }, { name: 'about' }) about() {}
      @Route('/debug', { name: 'debug', env: ['dev', 'test'] }) debug() {}
      @Route('/status', { name: 'status', env: 'prod' }) status() {}
    }
  `;
  expect(pathsOf(await load({ PageController: source }, { environment: 'prod' }))).toEqual([
    'about.en /en/about',
    'about.nl /nl/over',
    'status.en /en/status',
    'status.nl /nl/status',
  ]);
});

test.each([
  [`export class A {\n@Route('/', { method: 'GET' }) a() {} }`, 'Did you mean "methods"?'],
  [`export class A {\n@Route('/') private a() {} }`, 'must be a public method'],
  [`export class A {\n@Route('/') static a() {} }`, 'must be a public method'],
  [`export class A { @Route('/a', { name: 'x' }) a() {}\n@Route('/b', { name: 'x' }) b() {} }`, 'already taken at'],
  [`export class A {\n@Route('/{a}', { requirements: { a: /x/i } }) a() {} }`, 'takes no flags'],
  [`class A {\n@Route('/') a() {} }`, 'does not export it'],
])('%j is refused with its line: %s', async (source, message) => {
  const error = await errorOf(load({ A: source }));
  expect(error.message).toContain(message);
  expect(error.message).toContain('A.ts:2:');
});
