import { hash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { Agent, request as send } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { createProject } from '../support/project.ts';
import { entryFiles, eventually, run } from './processes.ts';

const config = (colour) => `
  twig: { globals: { colour: ${colour}, place: '%env(PLACE)%' } }
  framework: { server: { shutdown_timeout: 120 } }
  services:
    App\\Controller\\: { resource: ../app/Controller }
`;
const controller = (version) => `
  import { hash } from 'node:crypto';
  import { existsSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { Controller, Request, Route } from 'partita';
  export class HomeController extends Controller {
    @Route('/') home() { return this.render('home.html.twig', { version: ${version} }); }
    @Route('/pid') pid() { return [process.pid]; }
    @Route('/exit') exit() { process.exit(3); }
    @Route('/loop') loop() { console.log('Looping.'); for (;;); }
    @Route('/lazy') async lazy() { return [(await import('../../lib/lazy.ts')).value]; }
    @Route('/echo') async echo(request: Request) {
      return [request.clientIp, request.origin, request.headers.all(), hash('sha1', await request.buffer())];
    }
    @Route('/stream') streamed() {
      return this.stream(async function* () {
        yield 'first ';
        while (!existsSync('go')) await sleep(10);
        yield 'of ${version}';
      });
    }
  }
`;

const project = createProject(
  {
    ...entryFiles('Twig'),
    '.env': 'PLACE=home',
    'config/config.yml': config('[unclosed'),
    'app/Controller/HomeController.ts': controller(1),
    'app/Resources/views/home.html.twig': "{{ version }} {{ colour }} {{ place }} {{ 'word'|trans }}",
    'lib/lazy.ts': 'export const value = 1;',
  },
  { keep: true },
);
let server;
beforeAll(async () => {
  server = run(project, ['app/console', 'server:run']);
  await server.listening();
});
afterAll(async () => {
  await server.kill();
  await project.remove();
});

const get = async (path = '/') => (await fetch(server.url + path)).text();

test('an application that does not boot is a page with the source line, until it is fixed', async () => {
  const { status, text } = await rawRequest(server.url, '/');
  expect([status, text]).toEqual([500, expect.stringMatching(/config\.yml[^]*data-line="1"[^>]*>twig: /)]);
  project.write({ 'config/config.yml': config('red') });
  expect(await get()).toBe('1 red home word');
});

test('a template changes without a restart', async () => {
  const pid = await get('/pid');
  project.write({
    'app/Resources/views/home.html.twig': "{{ version }}, {{ colour }}, {{ place }}, {{ 'word'|trans }}",
  });
  expect([await get(), await get('/pid')]).toEqual(['1, red, home, word', pid]);
});

test.each([
  ['config', { 'config/config.yml': config('blue') }, '1, blue, home, word'],
  ['.env', { '.env.local': 'PLACE=away' }, '1, blue, away, word'],
  ['translations', { 'app/Resources/translations/messages.en.yml': 'word: Word' }, '1, blue, away, Word'],
])('a change to %s shows on the very next request', async (_what, files, page) => {
  project.write(files);
  expect(await get()).toBe(page);
});

test('after a change of code every waiting request gets the new answer, and a running one finishes', async () => {
  const [stream] = await once(send(`${server.url}/stream`).end(), 'response');
  await once(stream, 'readable');
  const early = connect(Number(new URL(server.url).port), '127.0.0.1');
  await once(early, 'connect');

  project.write({ 'app/Controller/HomeController.ts': controller(2) });
  early.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
  const pages = await Promise.all(Array.from({ length: 20 }, () => get()));
  expect(new Set(pages)).toEqual(new Set(['2, blue, away, Word']));
  expect(await text(early)).toMatch(/\r\n2, blue/);
  project.write({ go: '' });
  expect(await text(stream)).toBe('first of 1');
});

test('a new controller has its route at once, and a syntax error in it is a page with the line', async () => {
  const source = (body) =>
    `import { Route } from 'partita';\nexport class NewController {\n  @Route('/new') show() { ${body} }\n}`;
  project.write({ 'app/Controller/NewController.ts': source('return [1 +];') });
  expect(await get('/new')).toMatch(/NewController\.ts:3[^]*class="culprit">.*return \[1 \+\]/);
  project.write({ 'app/Controller/NewController.ts': source('return [1];') });
  expect(await get('/new')).toBe('[1]');
});

test('a module outside app/ that is imported late is followed too', async () => {
  expect(await get('/lazy')).toBe('[1]');
  project.write({ 'lib/lazy.ts': '// é\nexport const value = ;' });
  expect(await get('/lazy')).toMatch(/lazy\.ts:2[^]*class="culprit">export const value = ;/);
});

test('a syntax error in the kernel is a page too', async () => {
  project.write({ 'app/AppKernel.ts': 'export class {{' });
  expect(await get()).toMatch(/AppKernel\.ts:1[^]*class="culprit">export class \{\{/);
  project.write({ 'app/AppKernel.ts': entryFiles('Twig')['app/AppKernel.ts'] });
  expect(await get()).toMatch(/^2, /);
});

test('the address, the headers and the body arrive unchanged, and a body that is too large gets its answer', async () => {
  const localAddress = process.platform === 'linux' ? '127.0.0.9' : '127.0.0.1';
  const agent = new Agent({ keepAlive: true, localAddress });
  onTestFinished(() => agent.destroy());
  const headers = { host: 'shop.test:81', connection: 'keep-alive', 'x-forwarded-proto': 'https' };
  const post = async (body) =>
    (await once(send(`${server.url}/echo`, { method: 'POST', agent, headers }).end(body), 'response'))[0];
  const body = randomBytes(1_500_000);
  expect(JSON.parse(await text(await post(body)))).toEqual([
    localAddress,
    'http://shop.test:81',
    { ...headers, 'content-length': '1500000' },
    hash('sha1', body),
  ]);
  expect((await post(Buffer.alloc(3_000_000))).resume().statusCode).toBe(413);
});

test('a process that ends is replaced, and nothing outlives a killed server, not even an endless loop', async () => {
  await expect(get('/exit')).rejects.toThrow('fetch failed');
  expect(await get()).toMatch(/^2, /);
  const looping = get('/loop').catch(() => 'cut');
  await eventually(() => expect(server.output).toContain('Looping.'));
  server.child.kill('SIGKILL');
  await eventually(() => expect(server.members()).toEqual([]));
  expect(await looping).toBe('cut');
});

test('Ctrl+C lets a running request finish, and leaves nothing running', async () => {
  rmSync(project.path('go'), { force: true });
  await server.kill();
  server = await run(project, ['app/console', 'server:run']).listening();
  const stream = await fetch(`${server.url}/stream`);
  await eventually(() => expect(server.members()).toHaveLength(3));
  server.signalGroup('SIGINT');
  project.write({ go: '' });
  expect([await stream.text(), await server.exited, server.members()]).toEqual(['first of 2', 0, []]);
});
