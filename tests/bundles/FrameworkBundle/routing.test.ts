import { readFileSync, statSync } from 'node:fs';
import { Request, RequestStack } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runCommand } from '../../../bundles/FrameworkBundle/Console/runCommand.ts';
import { routesOf } from '../../../bundles/FrameworkBundle/DependencyInjection/Compiler/RoutingPass.ts';
import { createProject, errorOf } from '../../support/project.ts';

const bundle = (name, body = '') => `
  import { Bundle } from 'partita/http-kernel';
  export class ${name} extends Bundle { ${body} }
`;

const FILES = {
  'config/config.yml': `
    parameters:
      locales: en|nl
      writes: [PUT, PATCH]
    framework:
      router: { default_uri: '%env(SITE)%', http_port: 8080, strict_names: true }
  `,
  'config/routing.yml': String.raw`
    home: { path: /, controller: 'ShopBundle:Home:index' }
    start: { alias: home }
    page: { path: '/{_locale<%locales%>}/100%%', methods: '%writes%' }
    admin: { path: /panel, host: '%env(ADMIN_HOST)%', defaults: { size: '%env(int:SIZE)%' } }
    beta: { path: /beta, condition: "env('bool:BETA') and request.headers.get('X-Beta') == 'yes'" }
    plain: { path: /plain, schemes: http }
    shop: { resource: '@ShopBundle/Controller/', prefix: /shop }
    help: { resource: '@ShopBundle/Resources/config/routing.yml' }
    extra: { resource: '@ShopBundle/Resources/config/routes/*.yml' }
    when@test:
      probe: { path: /_probe }
    when@prod:
      status: { path: /_status }
  `,
  'ShopBundle/ShopBundle.ts': bundle('ShopBundle'),
  'ShopBundle/Controller/HomeController.ts': `export class HomeController { index() {} }`,
  'ShopBundle/Controller/CartController.ts': `
    import { Route } from 'partita/routing';
    export class CartController {
      @Route('/cart', { name: 'cart' }) show() {}
    }
  `,
  'ShopBundle/Controller/ItemController.ts': String.raw`
    import { Route } from 'partita/routing';
    export class ItemController {
      @Route('/items') list() {}
      @Route('/items/{id<\\d+>}', { name: 'item', methods: ['GET'] }) show() {}
      @Route('/items/{id}/edit', { name: 'item_edit' }) edit() {}
    }
  `,
  'ShopBundle/Resources/config/routing.yml': 'help: { path: /help }',
  'ShopBundle/Resources/config/routes/a.yml': 'a: { path: /a }',
  'ShopBundle/Resources/config/routes/b.yml': 'b: { path: /b }',
  'app/Resources/ShopBundle/config/routing.yaml': 'help: { path: /support }',
  'MyShopBundle/MyShopBundle.ts': bundle('MyShopBundle', `getParent() { return 'ShopBundle'; }`),
  'MyShopBundle/Resources/config/routes/b.yml': 'b: { path: /my-b }',
  'MyShopBundle/Controller/ItemController.ts': `
    import { Route } from 'partita/routing';
    import { ItemController as Base } from '../../ShopBundle/Controller/ItemController.ts';
    export class ItemController extends Base {
      @Route('/items/{id}/change', { name: 'item_edit' }) edit() {}
    }
  `,
  'MyShopBundle/Controller/GiftController.ts': `
    import { Route } from 'partita/routing';
    export class GiftController {
      @Route('/gifts', { name: 'gifts' }) list() {}
    }
  `,
};

describe('an application with routes', () => {
  const env = { SITE: 'https://example.com/app', ADMIN_HOST: 'Admin.example.com', SIZE: '5', BETA: 'true' };
  let project, bundles, kernel, router, seenByPass;

  beforeAll(async () => {
    project = createProject(FILES, { keep: true });
    bundles = [];
    for (const name of ['ShopBundle', 'MyShopBundle']) {
      bundles.push(new (await project.import(`${name}/${name}.ts`))[name]());
    }
    const build = (container) => container.addCompilerPass(() => void (seenByPass = routesOf(container)));
    kernel = await project.boot({ bundles, env, build });
    router = await kernel.container.get('router');
  });
  afterAll(() => project.remove());

  const route = (name) => router.routes.find((found) => found.name === name);
  const match = (url, init) => router.match(Request.create(url, init));

  test('loads config/routing.yml for its environment, and gives later passes the routes with their places', () => {
    expect(router.has('probe')).toBe(true);
    expect(router.has('status')).toBe(false);
    expect(seenByPass[0]).toMatchObject({
      defaults: { _controller: 'ShopBundle:Home:index' },
      location: { file: project.path('config/routing.yml'), line: 1 },
    });
  });

  test('fills in parameters', () => {
    expect(match('/nl/100%25', { method: 'PUT' }).parameters).toEqual({ _route: 'page', _locale: 'nl' });
    expect(match('/nl/100%25')).toEqual({ kind: 'method_not_allowed', allowed: ['PUT', 'PATCH'] });
    expect(match('/fr/100%25', { method: 'PUT' }).kind).toBe('not_found');
  });

  test('finds a stray percent sign malformed', () => {
    expect(match('/nl/100%', { method: 'PUT' }).kind).toBe('malformed');
  });

  test('reads hosts, defaults and env() from the environment of each boot, with no new compilation', async () => {
    expect(match('http://admin.example.com/panel').parameters).toEqual({ _route: 'admin', size: 5 });
    expect(match('/beta', { headers: { 'x-beta': 'yes' } }).kind).toBe('found');

    let isCompiled = false;
    const changed = { ...env, ADMIN_HOST: 'back.example.org', BETA: 'false' };
    const warm = await project.boot({ bundles, env: changed, build: () => void (isCompiled = true) });
    const warmRouter = await warm.container.get('router');
    expect(isCompiled).toBe(false);
    expect(warmRouter.generate('admin', {}, 'url')).toBe('https://back.example.org/app/panel');
    expect(warmRouter.match(Request.create('/beta', { headers: { 'x-beta': 'yes' } })).kind).toBe('not_found');
  });

  test("keeps a parent bundle's controller routes, and sends them to the child's class", () => {
    const shop = router.routes.filter(({ path }) => path.startsWith('/shop'));
    expect(shop.map(({ name, path, defaults }) => [name, path, defaults._controller])).toEqual([
      ['cart', '/shop/cart', String.raw`ShopBundle\Controller\CartController::show`],
      ['shop_item_list', '/shop/items', String.raw`MyShopBundle\Controller\ItemController::list`],
      ['item', '/shop/items/{id}', String.raw`MyShopBundle\Controller\ItemController::show`],
      ['item_edit', '/shop/items/{id}/change', String.raw`MyShopBundle\Controller\ItemController::edit`],
      ['gifts', '/shop/gifts', String.raw`MyShopBundle\Controller\GiftController::list`],
    ]);
  });

  test("takes the application's and a child bundle's route files in place of the bundle's", () => {
    expect(['help', 'a', 'b'].map((name) => route(name).path)).toEqual(['/support', '/a', '/my-b']);
  });

  test('makes URLs from the default URI outside a request, and from the request inside one', async () => {
    expect(router.generate('page', {}, 'url')).toBe('https://example.com/app/en/100%25');
    expect(router.generate('plain')).toBe('http://example.com:8080/app/plain');
    const stack = await kernel.container.get(RequestStack);
    const request = Request.create('http://shop.test:81/', { attributes: { _locale: 'nl' } });
    const url = await runInScope(() => stack.run(request, () => router.generate('page', {}, 'url')));
    expect(url).toBe('http://shop.test:81/nl/100%25');
  });

  test('writes the types of the routes, and leaves the file alone while they are the same', async () => {
    const file = project.path('var/types/routes.d.ts');
    const { mtimeMs } = statSync(file);
    expect(readFileSync(file, 'utf8')).toMatch(/"item": \{ id: RouteValue \};[^]*strictNames: true/);
    await (await kernel.container.get('router.types_warmer')).warmUp();
    expect(statSync(file).mtimeMs).toBe(mtimeMs);
  });

  test('debug:router lists the routes, searches them and shows one', async () => {
    const list = await runCommand(kernel, 'debug:router --show-controllers');
    expect(list.stdout).toMatch(/item\W+GET\W+ANY\W+ANY\W+\/shop\/items\/\{id\}.*ItemController::show/);
    const found = await runCommand(kernel, 'debug:router items --method=post --format=json');
    expect(JSON.parse(found.stdout).map(({ name }) => name)).toEqual(['shop_item_list', 'item_edit']);
    const one = await runCommand(kernel, 'debug:router item');
    expect(one.stdout).toMatch(/id: \\d\+[^]*ItemController\.ts:4/);
    const aliased = await runCommand(kernel, 'debug:router start --format=json');
    expect(JSON.parse(aliased.stdout)).toMatchObject({ name: 'home', path: '/', aliases: ['start'] });
  });

  test('debug:router fails on an unknown name and suggests one', async () => {
    const { exitCode, stderr } = await runCommand(kernel, 'debug:router gfits');
    expect(exitCode).not.toBe(0);
    expect(stderr).toContain('Did you mean "gifts"?');
  });

  test('router:match shows the route and its values', async () => {
    const { exitCode, stdout } = await runCommand(kernel, 'router:match /shop/items/7');
    expect(exitCode).toBe(0);
    expect(stdout).toContain('GET https://example.com/shop/items/7 matches the route "item".');
    expect(stdout).toContain('id: "7"');
  });

  test('router:match says why the routes near a URL do not match, and fails', async () => {
    const { exitCode, stdout, stderr } = await runCommand(kernel, 'router:match /shop/items/seven');
    expect(exitCode).toBe(1);
    expect(stdout).toContain(String.raw`Not "item": the path does not fit /shop/items/{id} (id: \d+).`);
    expect(stderr).toContain('matches no route');
  });

  test.each([
    [['/shop/items/7', '--method=post'], { kind: 'method_not_allowed', allowed: ['GET'], route: null }],
    [['/shop/cart/?a=1'], { kind: 'redirect', url: 'https://example.com/shop/cart?a=1' }],
    [['/plain', '--scheme=http'], { kind: 'found', route: { name: 'plain' } }],
    [['/panel', '--host=admin.example.com'], { kind: 'found', parameters: { size: 5 } }],
    [['http://other.test/panel'], { kind: 'not_found', nearMisses: [{ name: 'admin', mismatch: 'host' }] }],
    [['/beta', '--header', 'X-Beta: yes'], { kind: 'found' }],
    [['/beta'], { nearMisses: [{ mismatch: 'condition' }] }],
    [['https://example.com/app/support'], { kind: 'found', route: { name: 'help' } }],
    [['/%FF'], { kind: 'malformed' }],
  ])('router:match %j answers in JSON', async (words, expected) => {
    const { stdout } = await runCommand(kernel, ['router:match', ...words, '--format=json']);
    expect(JSON.parse(stdout)).toMatchObject(expected);
  });
});

test('an application with no routes boots, and in debug sees the file once it appears', async () => {
  const project = createProject();
  expect((await (await project.boot()).container.get('router')).routes).toEqual([]);
  project.write({ 'config/routing.yml': 'home: { path: / }' });
  expect((await (await project.boot()).container.get('router')).generate('home')).toBe('/');
});

test('a mistake in the configured resource stops the boot with its place', async () => {
  const project = createProject({
    'config/config.yml': 'framework: { router: { resource: config/routes/ } }',
    'config/routes/main.yml': `home:\n  controller: x::y\n  path: '/%prefx%'`,
  });
  expect((await errorOf(project.boot())).message).toMatch(/config\/routes\/main\.yml:3: There is no parameter "prefx"/);
});
