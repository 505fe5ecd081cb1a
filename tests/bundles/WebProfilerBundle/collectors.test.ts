import { readdirSync, readFileSync } from 'node:fs';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { SecurityBundle } from 'partita/security-bundle';
import { Client } from 'partita/testing';
import { TwigBundle } from 'partita/twig-bundle';
import { WebProfilerBundle } from 'partita/web-profiler-bundle';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createProject } from '../../support/project.ts';
import { PASSWORD, SHOP } from './shop.ts';

const project = createProject(SHOP, { keep: true });
let kernel, profiler;

beforeAll(async () => {
  kernel = await project.boot({
    bundles: [new TwigBundle(), new DoctrineBundle(), new SecurityBundle(), new WebProfilerBundle()],
    env: { APP_SECRET: 'a-Secret-of-the-app-1' },
  });
  await runCommand(kernel, 'doctrine:schema:create');
  profiler = await kernel.container.get('profiler');
});
afterAll(() => project.remove());

const get = (path, options) => new Client(kernel).get(path, options);
const profileOf = async (path) => (await get(path)).profile();
const panel = (profile, name, more = '') => get(`/_profiler/${profile.token}?panel=${name}${more}`);

function stored() {
  const directory = project.path('var/profiler/test');
  return readdirSync(directory).map((file) => readFileSync(`${directory}/${file}`, 'utf8'));
}

test('a page gives its controller, route, templates, translations, cache, dumps, events and timeline', async () => {
  const { collectors, notes, route } = await profileOf('/page/green?cups=2');
  expect([route, notes]).toEqual(['page', {}]);
  expect(collectors.request).toMatchObject({
    controller: 'App\\Controller\\ShopController::page',
    query: { cups: '2' },
  });
  expect(collectors.routing).toMatchObject({ route: { path: '/page/{name}' }, parameters: { name: 'green' } });
  expect(collectors.templates.templates).toMatchObject([
    { name: 'page.html.twig', depth: 0 },
    { name: 'layout.html.twig', depth: 1 },
  ]);
  expect(collectors.translations.map(({ id, state }) => `${id} ${state}`)).toEqual([
    'hello defined',
    'bye fallback',
    'gone missing',
  ]);
  const accesses = collectors.cache.filter(({ key }) => key === 'green');
  expect(accesses.map(({ pool, operation }) => `${pool} ${operation}`)).toEqual([
    'cache.app miss',
    'cache.app compute',
    'cache.app hit',
  ]);
  expect(collectors.dumps).toEqual([
    { source: expect.stringMatching(/ShopController\.ts:\d+$/), values: [{ name: 'green' }] },
    { source: expect.stringMatching(/page\.html\.twig:3$/), values: [{ cups: 2 }] },
  ]);
  expect(collectors.events.dispatched[0].listeners).toContainEqual(
    expect.objectContaining({ listener: 'router_listener::route', calls: 2 }),
  );
  const categories = new Set(collectors.time.spans.map(({ category }) => category));
  expect(categories).toEqual(new Set(['listener', 'controller', 'template', 'sub-request', 'query']));
});

test('concurrent requests keep their data apart, also that of a custom collector', async () => {
  const names = ['one', 'two', 'three'];
  const profiles = await Promise.all(names.map((name) => profileOf(`/page/${name}`)));
  for (const [position, { collectors, children }] of profiles.entries()) {
    expect(collectors.logs.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
      names[position],
    ]);
    expect(collectors.basket).toEqual({ items: [names[position]], apiKey: '[hidden]' });
    expect([collectors.queries.statements.length, children.length]).toEqual([1, 1]);
  }
});

test('a collector that throws leaves a note, and the response as it was', async () => {
  const page = await get('/page/fail');
  expect(page.status).toBe(200);
  expect((await panel(await page.profile(), 'basket')).text()).toContain('The collector failed: No basket today');
});

test.each(['/page/sub', '/edge'])(
  'the sub-request of %s has a profile of its own, and counts in its parent',
  async (path) => {
    const parent = await profileOf(path);
    const child = profiler.loadProfile(`${parent.token}-1`);
    expect(child.collectors.request.controller).toBe('App\\Controller\\ShopController::part');
    expect(child.collectors.templates.templates).toEqual([]);
    for (const { collectors } of [parent, child]) {
      expect(collectors.queries.statements.map(({ sql }) => sql)).toEqual(['SELECT 7']);
    }
  },
);

test('queries show their values, callers, repeats and plans, and mask secret columns in the logs too', async () => {
  const profile = await profileOf('/queries');
  const { statements, repeats } = profile.collectors.queries;
  expect(statements[0]).toMatchObject({
    parameters: [9, '[hidden]'],
    caller: expect.stringContaining('ShopController.ts:'),
  });
  expect(repeats).toEqual([
    { kind: 'n+1', positions: [2, 3, 4] },
    { kind: 'duplicate', positions: [5, 6] },
  ]);
  expect(profile.collectors.cache).toContainEqual(
    expect.objectContaining({ pool: 'Second-level cache', operation: 'miss' }),
  );
  expect(profile.collectors.logs.length).toBeGreaterThan(6);
  expect(JSON.stringify(profile.collectors)).not.toMatch(/abc12|def34/);
  expect((await panel(profile, 'queries', '&explain=3')).text('.plan')).toContain('SEARCH Tea');
  expect((await panel(profile, 'queries', '&explain=2')).body).not.toContain('class="plan"');

  const imported = profiler.import(Buffer.from(JSON.stringify(profile)));
  expect((await panel(imported, 'queries', '&explain=3')).body).not.toMatch(/class="plan"|Explain/);
});

test('collecting starts no session, and loads no user and no reference', async () => {
  const client = new Client(kernel);
  await client.post('/login', { json: { username: 'ann', password: PASSWORD } });
  const page = await client.get('/lazy');
  const { security, queries, request, dumps } = (await page.profile()).collectors;
  expect([security.isLoaded, queries.statements, page.request.hasUsedSession]).toEqual([false, [], false]);
  expect(request.session).toBe('The request did not use the session.');
  expect(dumps[0].values).toEqual([{ '@type': 'Maker', id: 5 }]);
});

test('security shows logins, the user and each decision with its votes', async () => {
  const client = new Client(kernel);
  const login = async (password) => (await client.post('/login', { json: { username: 'ann', password } })).profile();
  expect((await login('wrong')).collectors.security.logins).toEqual([
    { authenticator: 'json_login', user: 'ann', error: expect.any(String) },
  ]);
  expect((await login(PASSWORD)).collectors.security.logins).toMatchObject([{ error: null }]);
  const profile = await (await client.get('/admin')).profile();
  expect(profile.collectors.security).toMatchObject({
    firewall: 'main',
    user: 'ann',
    inheritedRoles: ['ROLE_USER'],
    decisions: [
      { attribute: 'ROLE_USER', isGranted: true, votes: [{ voter: 'BuiltInVoter', vote: true }] },
      { attribute: 'ROLE_OWNER', isGranted: false },
    ],
  });
  expect((await panel(profile, 'security')).text('main')).toContain('denied');
  expect(stored().join()).not.toContain(PASSWORD);
});

test('a form shows its input and errors, and a password field of any name is masked in the body too', async () => {
  const profile = await (
    await new Client(kernel).post('/form', { form: { form: { cups: 'many', word: 'zq9' } } })
  ).profile();
  expect(profile.collectors.forms[0].fields.slice(1)).toMatchObject([
    { path: 'cups', input: 'many', errors: [expect.any(String)] },
    { path: 'word', input: '[hidden]' },
  ]);
  expect(profile.collectors.request.body).toEqual({ form: { cups: 'many', word: '[hidden]' } });
  expect((await panel(profile, 'forms')).text('h2')).toBe('form invalid');
});

test('mail that is sent after the response joins the profile, and its HTML stays in a sandbox', async () => {
  const profile = await profileOf('/mail');
  expect(profile.collectors.mail).toMatchObject({ messages: [{ subject: 'Now' }, { subject: 'Later' }], waiting: 0 });
  const { body } = await panel(profile, 'mail');
  expect(body).toMatch(/<iframe[^>]* sandbox=""/);
  expect(body).not.toContain('<script');
});

test('no secret of the request or of the environment reaches the disk', async () => {
  const page = await new Client(kernel).post('/echo/path-Token-1?api_key=q1w&user[password]=e2r', {
    json: { user: { password: 'json-Word-1', iban: 'NL02', name: 'Ann' } },
    headers: { authorization: 'Bearer b3t', cookie: 'remember=c4y', 'x-api-key': 'h5u' },
  });
  const sessionId = /=([^;]+)/.exec(page.headers.get('set-cookie'))[1];
  const secrets = [
    'path-Token-1',
    'q1w',
    '=e2r',
    'json-Word-1',
    'NL02',
    'Bearer',
    '=c4y',
    '"c4y',
    '"h5u',
    'in-session',
    'a-Secret',
    'dbword',
    sessionId,
  ];
  const profile = await page.profile();
  const file = stored().find((text) => text.includes(profile.token));
  expect(secrets.filter((secret) => file.replaceAll(profile.token, '').includes(secret))).toEqual([]);
  expect(profile.collectors.request).toMatchObject({ body: { user: { name: 'Ann' } }, session: { note: '[hidden]' } });
});

test('an error in a template shows its Twig lines, on the page and in the panel', async () => {
  const page = await get('/broken');
  expect(page.text('.culprit')).toBe('{{ tea.nothing }} <b>');
  expect((await get(`/_profiler/${(await page.profile()).token}`)).text('.culprit')).toBe('{{ tea.nothing }} <b>');
});

test('every panel renders, with what the request carried as text', async () => {
  const markup = encodeURIComponent('"><img src=x>');
  const profile = await (
    await get(`/page/${markup}?${markup}=${markup}`, { headers: { 'x-note': '<img src=x>' } })
  ).profile();
  for (const { name } of profiler.collectors) {
    const { status, body } = await panel(profile, name);
    expect([name, status, /<img|cannot show/.test(body)]).toEqual([name, 200, false]);
  }
  expect((await panel(profile, 'basket')).text('#basket')).toBe('"><img src=x>');
});

test('markup in every value of an imported profile stays text', async () => {
  const profiles = await Promise.all(['/page/x', '/broken', '/admin'].map(profileOf));
  for (const profile of profiles) {
    const collectors = JSON.parse(JSON.stringify(profile.collectors), (_key, value) =>
      typeof value === 'object' ? value : '"><img src=x>',
    );
    const imported = profiler.import(
      Buffer.from(JSON.stringify({ ...profile, url: '<img>', collectors: { ...collectors, '<img>': 1 } })),
    );
    for (const name of Object.keys(imported.collectors)) {
      const { status, body } = await panel(imported, name);
      expect([name, status, body.includes('<img')]).toEqual([name, 200, false]);
    }
  }
});

test('the pictures show entities with resolved targets, and what a service depends on', async () => {
  const entities = await get('/_profiler/entities');
  expect(entities.text('svg.graph')).toMatch(/Tea App · tea.*n:1 Maker/);
  expect(entities.text('.box.dashed')).toContain('MakerInterface App · interface');
  const services = await get('/_profiler/services', { query: { id: 'App\\BasketCollector' } });
  expect(services.body.match(/class="link /g)).toHaveLength(1);
  expect(services.text('svg.graph')).toContain('App\\Basket Basket');
  expect((await get('/_profiler/services?id=routr')).text('.empty')).toContain('"router"');
});
