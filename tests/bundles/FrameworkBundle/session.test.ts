import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';

const FILES = {
  'config/config.yml': 'framework: {}',
  'config/routing.yml': `app: { resource: '../app/Controller/' }`,
  'app/Controller/CartController.ts': `
    import { Controller } from 'partita/framework-bundle';
    import { Response, Session } from 'partita/http-foundation';
    import { Route } from 'partita/routing';

    const DONE = new Response('Done');

    export class CartController extends Controller {
      @Route('/add/{item}')
      add(item: string, session: Session) {
        session.set(item, new Date(0));
        this.addFlash('info', item);
        return DONE;
      }

      @Route('/show')
      async show(session: Session) {
        return this.json([await session.all(), await session.flashes.get('info')]).setSharedMaxAge(60);
      }

      @Route('/forward')
      forwarded() {
        return this.forward('App\\\\Controller\\\\CartController::add', { item: 'sub' });
      }

      @Route('/done')
      done() {
        return DONE;
      }

      @Route('/api', { name: 'api', stateless: true })
      api(session: Session) {
        return session.all();
      }
    }
  `,
};

const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];
const get = (kernel, url, cookie = '') =>
  kernel.handle(Request.create(url, { headers: { cookie, accept: 'application/json' } }));
const configured = (session, files) =>
  createProject({ ...FILES, 'config/config.yml': `framework:\n  session: ${session}`, ...files });

describe('sessions with no config', () => {
  let project;
  let kernel;
  beforeAll(async () => {
    project = createProject(FILES, { keep: true });
    kernel = await project.boot({ debug: true });
  });
  afterAll(() => project.remove());

  it('carry values and flash messages to the next request, whose response is private', async () => {
    const cookie = cookieOf(await get(kernel, '/add/tea'));
    const shown = await get(kernel, '/show', cookie);
    expect(await shown.text()).toBe('[{"tea":"1970-01-01T00:00:00.000Z"},["tea"]]');
    expect(shown.headers.get('cache-control')).toBe('max-age=0, must-revalidate, private');
    expect(JSON.parse(await (await get(kernel, '/show', cookie)).text())[1]).toEqual([]);
  });

  it('keep the keys of twenty concurrent requests', async () => {
    const cookie = cookieOf(await get(kernel, '/add/first'));
    await Promise.all(Array.from({ length: 20 }, (_, index) => get(kernel, `/add/item${index}`, cookie)));
    const [values, flashes] = JSON.parse(await (await get(kernel, '/show', cookie)).text());
    expect([Object.keys(values).length, flashes.length]).toEqual([21, 21]);
  });

  it('are shared with sub-requests, and secure on HTTPS', async () => {
    const response = await get(kernel, 'https://localhost/forward');
    expect(response.headers.get('set-cookie')).toMatch(/^session=.*; HttpOnly; Secure; SameSite=Lax$/);
    expect(await (await get(kernel, '/show', cookieOf(response))).text()).toContain('"sub"');
  });

  it("leave no visitor's cookie in a response object that an action reuses", async () => {
    await get(kernel, '/add/tea');
    expect((await get(kernel, '/done')).headers.has('set-cookie')).toBe(false);
  });

  it('are an error on a stateless route in debug mode', async () => {
    const response = await get(kernel, '/api');
    expect([response.status, await response.text()]).toEqual([500, expect.stringContaining('is stateless')]);
  });

  it('are pruned from var/sessions by a command', async () => {
    await get(kernel, '/add/tea');
    const folder = project.path('var/sessions/test');
    const [name] = readdirSync(folder);
    utimesSync(join(folder, name), 1, 1);
    expect((await runCommand(kernel, 'session:prune')).stdout).toContain('Removed 1 expired session.');
    expect(readdirSync(folder)).not.toContain(name);
  });
});

describe('framework.session', () => {
  it('takes the store from the environment and shapes the cookie; a stateless route only warns without debug', async () => {
    vi.stubEnv('SESSION_DSN', 'file://var/elsewhere');
    onTestFinished(() => vi.unstubAllEnvs());
    const project = configured(
      `{ dsn: '%env(SESSION_DSN)%', name: shop, lifetime: 60, cookie_lifetime: 90, cookie_path: /a, ` +
        'cookie_domain: example.com, cookie_secure: true, cookie_httponly: false, cookie_samesite: strict }',
    );
    const kernel = await project.boot({ debug: false });
    const response = await get(kernel, '/add/tea');
    expect(response.headers.get('set-cookie')).toMatch(
      /^shop=[\w-]{43}; Max-Age=90; Domain=example.com; Path=\/a; Secure; SameSite=Strict$/,
    );

    const [name] = readdirSync(project.path('var/elsewhere'));
    const before = new Date(Date.now() - 61_000);
    utimesSync(project.path(`var/elsewhere/${name}`), before, before);
    expect(await (await get(kernel, '/api', cookieOf(response))).text()).toBe('{}');
    await kernel.shutdown();
    expect(readFileSync(project.path('var/logs/test.log'), 'utf8')).toContain('is stateless');
  });

  it("uses the application's own store, and answers 500 when it cannot save", async () => {
    const project = configured('{ store: full_store }\nservices:\n  full_store: { class: App\\FullStore }', {
      'app/FullStore.ts': `export class FullStore { async create() { throw new Error('The disk is full.'); } }`,
    });
    const response = await get(await project.boot({ debug: true }), '/add/tea');
    expect([response.status, response.headers.has('set-cookie')]).toEqual([500, false]);
    expect(await response.text()).toContain('The disk is full.');
  });

  it('can be turned off', async () => {
    const project = createProject({ 'config/config.yml': 'framework: { session: { enabled: false } }' });
    const request = Request.create('/');
    await (await project.boot()).handle(request);
    expect(request.hasSession).toBe(false);
  });

  it.each([
    ['{ dsn: mongo://localhost }', /config\.yml:2.*framework\.session\.dsn: The session DSN must be/],
    ['{ dsn: memory://, store: mine }', /either "dsn" or "store"/],
    ['{ name: my session }', /framework\.session\.name/],
  ])('refuses %s at boot', async (session, message) => {
    expect((await errorOf(configured(session).boot())).message).toMatch(message);
  });

  it('tells a service that asks for the Session to use RequestStack', async () => {
    const project = configured('{}\nservices:\n  App\\Cart: { public: true }', {
      'app/Cart.ts': `
        import { Session } from 'partita/http-foundation';
        export class Cart { constructor(session: Session) {} }
      `,
    });
    expect((await errorOf(project.boot())).message).toMatch(/App\\Cart.*Inject RequestStack/s);
  });
});
