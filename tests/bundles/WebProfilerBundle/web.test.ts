import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import express from 'express';
import helmet from 'helmet';
import { Request } from 'partita/http-foundation';
import { Client } from 'partita/testing';
import { WebProfilerBundle } from 'partita/web-profiler-bundle';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../support/browser.ts';
import { createProject, errorOf } from '../../support/project.ts';

const PAGE = '<!DOCTYPE html>\n<!-- <head> --><html lang="en"><head><title>Tea</title></head><body>é</body></html>';
const STRICT = "default-src 'none'; connect-src 'self'; require-trusted-types-for 'script'";

const project = createProject(
  {
    'config/config.yml': `
      web_profiler:
          toolbar: true
          intercept_redirects: '%env(bool:INTERCEPT)%'
          only_exceptions: '%env(bool:ONLY_EXCEPTIONS)%'
          only_main_requests: true
          storage: { max_profiles: 30, max_megabytes: 1 }
      services: { App\\Guard: { tags: [{ name: kernel.middleware, path: /guarded }] } }
      parameters: { env(INTERCEPT): '0', env(ONLY_EXCEPTIONS): '0' }`,
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
    'app/Guard.ts': `export class Guard { handle(_in: unknown, _out: unknown, next: any) { next(new Error('Closed')); } }`,
    'app/Controller/BareController.ts': `
      import { Controller, type LoggerInterface, Request, Response, Route } from 'partita';
      import { dump } from 'partita/profiler';
      const shared = new Response(${JSON.stringify(PAGE)});

      export class BareController extends Controller {
        @Route('/') home() { return shared; }
        @Route('/forward') again() { return this.forward('App:Bare:home'); }
        @Route('/stream') flow() { return this.stream([${JSON.stringify(PAGE)}]); }
        @Route('/any') any({ query }: Request) {
          return new Response(query.get('body', ${JSON.stringify(PAGE)}), query.getInt('status', 200), query.all('headers') as any);
        }
        @Route('/large') large({ query }: Request) {
          for (let n = query.getInt('n'); n > 0; n--) dump('x'.repeat(9000));
          return {};
        }
        @Route('/throw') fail(logger: LoggerInterface) {
          logger.info('Brewing <b>', { password: 'abc', cups: 2 });
          throw new AggregateError([new RangeError('Too hot')], 'No tea', { cause: new TypeError('No water') });
        }
      }`,
  },
  { keep: true },
);
const boot = (options) => project.boot({ bundles: [new WebProfilerBundle()], ...options });
let kernel, profiler, server, base;

beforeAll(async () => {
  kernel = await boot();
  profiler = await kernel.container.get('profiler');
  server = express()
    .use(helmet())
    .use('/shop', await kernel.middleware())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  base = `http://127.0.0.1:${server.address().port}/shop`;
});
afterAll(async () => {
  server.closeAllConnections();
  server.close();
  await project.remove();
});

const get = (path, options, target = kernel) => new Client(target, { followRedirects: false }).get(path, options);

function upload(content, headers = {}) {
  const body = new FormData();
  body.set('file', new File([content], 'profile.json'));
  return fetch(`${base}/_profiler/import`, { method: 'POST', body, headers });
}

test('a response links to its profile, which is there at once, below the mount path', async () => {
  const { headers } = await fetch(`${base}/missing`, { method: 'POST', body: 'unread' });
  const profile = profiler.loadProfile(headers.get('x-debug-token'));
  expect(profile).toMatchObject({ status: 404, method: 'POST', url: `${base}/missing` });
  expect(profile.collectors.request.body).toContain('did not read the body');
  expect(headers.get('x-debug-token-link')).toBe(`${base}/_profiler/${profile.token}`);
  const page = await fetch(headers.get('x-debug-token-link'));
  expect(await page.text()).toContain('No route matches POST /missing.');
  expect(page.headers.has('x-debug-token')).toBe(false);
});

test('an error of Express middleware has a profile too', async () => {
  const { headers } = await fetch(`${base}/guarded`);
  const { status, collectors } = profiler.loadProfile(headers.get('x-debug-token'));
  expect([status, collectors.exception.map(({ message }) => message)]).toEqual([500, ['Closed']]);
});

test('the toolbar opens the head of a page, and leaves a shared response as it was', async () => {
  await get('/');
  const { body } = await get('/');
  expect(body).toContain('<html lang="en"><head><script src="/_profiler/toolbar.js"');
  expect(body.replace(/<script.*?<\/script>/, '')).toBe(PAGE);
});

test.each([
  ['a fragment', '/any', { query: { body: '<p>Tea</p></body>' } }],
  ['plain text', '/any', { query: { headers: { 'content-type': 'text/plain' } } }],
  ['a download', '/any', { query: { headers: { 'content-disposition': 'attachment' } } }],
  ['a redirect', '/any', { query: { status: 302, headers: { location: '/' } } }],
  ['a stream', '/stream', {}],
  ['an answer to fetch()', '/', { headers: { 'sec-fetch-dest': 'empty' } }],
])('%s gets a token and no toolbar', async (_name, path, options) => {
  const { body, headers } = await get(path, options);
  expect([body.includes('<script'), headers.has('x-debug-token')]).toEqual([false, true]);
});

test.each([
  ["default-src 'self'", /^default-src 'self'$/],
  ["default-src 'none'", /^default-src 'none'; script-src 'nonce-\w+'$/],
  ["script-src 'self' 'strict-dynamic'; img-src *", /^img-src \*; script-src 'self' 'strict-dynamic' 'nonce-\w+'$/],
  ["script-src 'unsafe-inline'", /^script-src 'unsafe-inline' http:\S+\/_profiler\/toolbar\.js$/],
])('the policy %s is widened for the toolbar alone, if at all', async (policy, expected) => {
  const page = await get('/any', { query: { headers: { 'content-security-policy': policy } } });
  expect(page.headers.get('content-security-policy')).toMatch(expected);
});

test('in Chromium the toolbar shows under strict policies, and lists calls', async ({ skip }) => {
  const browser = await launchBrowser();
  skip(browser === undefined, 'There is no Chromium.');
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const problems = [];
  page.on('console', (message) => /Content.Security|Trusted/i.test(message.text()) && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  for (const path of ['/', `/any?headers[content-security-policy]=${encodeURIComponent(STRICT)}`]) {
    await page.goto(base + path);
    expect(await page.locator('partita-toolbar nav').evaluate((bar) => getComputedStyle(bar).position)).toBe('fixed');
  }
  const token = await page.evaluate(async () => (await fetch('/shop/forward')).headers.get('x-debug-token'));
  expect(await page.locator('partita-toolbar td a').getAttribute('href')).toBe(`/shop/_profiler/${token}`);
  await page.click('partita-toolbar .status');
  await page.click('text=Timeline');
  expect(await page.locator('.timeline').textContent()).toContain('BareController::any');
  expect(problems).toEqual([]);
}, 30_000);

test('search finds requests by text, method and status, newest first', async () => {
  profiler.clear();
  await get('/any?status=201');
  await get('/throw');
  await new Client(kernel).post('/any');
  const found = async (query) => (await get(`/_profiler?${query}`)).body.match(/(?<=>)\/(any|throw)[^<]*/g);
  expect(await found('')).toEqual(['/any', '/throw', '/any?status=201']);
  expect(await found('text=ANY&method=GET&minutes=1')).toEqual(['/any?status=201']);
  expect(await found('status=5')).toEqual(['/throw']);
  expect(await found('ip=10.0.0.1')).toBeNull();
  expect((await get('/_profiler/latest')).text('h1')).toMatch(/POST .*\/any$/);
  for (const path of ['..%2F..%2Fpackage', 'entities', 'latest?panel=none']) {
    expect((await get(`/_profiler/${path}`)).status).toBe(404);
  }
});

test('an exported profile comes back under a new token, also when an editor has saved it', async () => {
  const { token, collectors } = await (await get('/throw')).profile();
  const file = (await get(`/_profiler/${token}/export`)).body;
  for (const content of [file, `\uFEFF${file}\r\n`, Buffer.from(`\uFEFF${file}`, 'utf16le')]) {
    const imported = profiler.loadProfile((await upload(content)).url.split('/').at(-1));
    expect(imported).toMatchObject({ isImported: true, collectors });
    expect(imported.token).not.toBe(token);
  }
});

test('an import is refused when it is malformed, too large, too deep, newer or from another site', async () => {
  const profile = await (await get('/')).profile();
  const changed = (changes) => JSON.stringify({ ...profile, ...changes });
  for (const [content, message] of [
    ['{', 'it is not JSON'],
    [Buffer.from(changed({ url: '/café' }), 'latin1'), 'not saved as UTF-8'],
    [changed({ status: '200' }), 'status'],
    [changed({ version: 2 }), 'Upgrade Partita'],
    [changed({ children: Array(101).fill({ ...profile, collectors: {} }) }), 'more than 100 sub-requests'],
    ['['.repeat(500) + ']'.repeat(500), 'levels deep'],
    [' '.repeat(1024 * 1024 + 1), 'may have 1048576'],
  ]) {
    const response = await upload(content);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(message)]);
  }
  expect((await upload(changed({}), { origin: 'http://elsewhere.test' })).status).toBe(403);
});

test('storage keeps the newest profiles within its count and size, and says what it left out', async () => {
  const first = await (await get('/')).profile();
  for (let count = 0; count < 30; count++) {
    await get('/forward');
  }
  expect([profiler.find().length, profiler.loadProfile(first.token)]).toEqual([30, undefined]);
  expect(profiler.loadProfile(profiler.find()[0].token).children).toEqual([]);
  await get('/large?n=70');
  await get('/large?n=71');
  expect(profiler.find().map(({ url }) => url.split('?')[1])).toEqual(['n=71']);
  const { notes, collectors } = await (await get('/large?n=130')).profile();
  expect([notes.dumps, collectors.dumps]).toEqual([expect.stringContaining('left out'), undefined]);
});

test('only_exceptions keeps only the requests that threw', async () => {
  const other = await boot({ env: { ONLY_EXCEPTIONS: '1' } });
  const page = await get('/', {}, other);
  expect([page.body, page.headers.has('x-debug-token')]).toEqual([PAGE, false]);
  expect((await (await get('/throw', {}, other)).profile()).collectors.exception[0].message).toBe('No tea');
});

test('intercept_redirects shows a browser the target and keeps the cookies', async () => {
  const other = await boot({ env: { INTERCEPT: '1' } });
  const query = { status: 303, headers: { location: '/next?a=<b>', 'set-cookie': 'a=1' } };
  const page = await get('/any', { query, headers: { accept: 'text/html' } }, other);
  expect([page.status, page.text('main a'), page.headers.get('set-cookie')]).toEqual([200, '/next?a=<b>', 'a=1']);
  expect(page.body).toContain('toolbar.js');
  expect((await page.profile()).status).toBe(303);
  expect((await get('/any', { query, headers: { accept: 'application/json' } }, other)).status).toBe(303);
});

test('the bundle refuses to boot in production', async () => {
  const error = await errorOf(boot({ environment: 'prod' }));
  expect(error).toMatchObject({
    code: 'profiler_in_production',
    message: expect.stringContaining('registerBundles()'),
  });
});

test('without the profiler, the exception page shows source lines, causes and the logs of its own request', async () => {
  const plain = createProject({ 'config/routing.yml': 'app: { resource: ../app/Controller/ }' });
  plain.write({ 'app/Controller/BareController.ts': readFileSync(project.path('app/Controller/BareController.ts')) });
  const other = await plain.boot();
  const [page] = await Promise.all([get('/throw', {}, other), get('/throw', {}, other)]);
  expect(page.text('.culprit')).toContain('throw new AggregateError');
  expect(page.text()).toMatch(/No tea.*Caused by RangeError.*Caused by TypeError/);
  expect(page.text('table').match(/Brewing <b>/g)).toHaveLength(1);
  expect(page.text('table')).toContain('"password": "[redacted]", "cups": 2');
  expect((await other.handle(Request.create('/_profiler'))).status).toBe(404);
  expect(existsSync(plain.path('var/profiler'))).toBe(false);
});
