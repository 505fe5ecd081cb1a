import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import express from 'express';
import { Request } from 'partita/http-foundation';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { createProject } from '../support/project.ts';

const project = createProject(
  {
    'config/config.yml': `
      framework:
        middleware:
          - helmet
          - { factory: compression, arguments: [{ threshold: 0 }], path: /packed }
        limits: { body: 1K }
      services:
        App\\: { resource: ../app }
        App\\Work: { public: true }
    `,
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
    'web/public/site.css': 'body {}',
    'web/public/.hidden': 'SECRET',
    'web/public/img/.hidden': 'SECRET',
    'web/public/.well-known/security.txt': 'contact',
    'web/public-not/file.txt': 'SECRET',
    'web/app.ts': '// SECRET',
    '.env': 'PASSWORD=SECRET',
    'app/Guard.ts': `
      import type { MiddlewareInterface } from 'partita/http-kernel';
      export class Guard implements MiddlewareInterface {
        handle(request, response, next) { response.setHeader('x-guard', 'on'); next(request.url === '/guarded' ? new Error('SECRET') : undefined); }
      }
    `,
    'app/Work.ts': `
      import { AsEventListener, RequestStack } from 'partita';
      import type { TerminateEvent } from 'partita/http-kernel';
      export class Work {
        gate = Promise.withResolvers<void>();
        started = 0;
        finished: string[] = [];
        constructor(private readonly requests: RequestStack) {}
        async path() { this.started++; await this.gate.promise; return this.requests.current.pathInfo; }
        @AsEventListener() async afterwards({ request }: TerminateEvent) {
          if (request.query.has('later')) this.finished.push(await this.path());
        }
      }
    `,
    'app/Controller/HomeController.ts': `
      import { Controller, Request, Route } from 'partita';
      import { Work } from '../Work.ts';
      export class HomeController extends Controller {
        @Route('/', { name: 'home' }) home() { return [this.generateUrl('slow', { id: 1 }), this.generateUrl('home', {}, 'url')]; }
        @Route('/packed') packed() { return ['packed']; }
        @Route('/slow/{id}', { name: 'slow' }) async slow(work: Work) { return [await work.path()]; }
        @Route('/broken') broken() {
          throw new Error('SECRET <b>', { cause: new TypeError('the cause') });
        }
        @Route('/echo') echo(request: Request) { return request.json(); }
        @Route('/stream/{count}') streamed(count: number) {
          const controller = this;
          return this.stream(async function* () {
            for (let chunk = 0; chunk < count; chunk++) yield controller.request.pathInfo;
            if (count < 2) throw new Error('SECRET');
          });
        }
      }
    `,
  },
  { keep: true },
);
afterAll(project.remove);

const kernel = project.kernel({ environment: 'prod' });
const { url } = await kernel.listen({ port: 0 });
const work = await kernel.container.get('App\\Work');
const get = (path, headers) => rawRequest(url, path, { headers });

function closeGate() {
  Object.assign(work, { gate: Promise.withResolvers(), started: 0, finished: [] });
}

describe('public files', () => {
  test('they are served with validators and ranges', async () => {
    const { text, headers } = await get('/site.css?v=1');
    expect([text, headers['content-type']]).toEqual(['body {}', 'text/css; charset=utf-8']);
    expect((await get('/site.css', { 'if-none-match': headers.etag })).status).toBe(304);
    expect((await get('/site.css', { range: 'bytes=0-3' })).text).toBe('body');
    expect((await get('/.well-known/security.txt')).text).toBe('contact');
  });

  test.each([
    '/../app.ts',
    '/img/../../app.ts',
    '/img/%2e%2e/%2e%2e/app.ts',
    '/img/..%2f..%2f..%2f.env',
    '/img/..%5c..%5capp.ts',
    '/img/../../public-not/file.txt',
    '/.well-known/../.hidden',
    '/.well-known/%2e%2e/.hidden',
    '/.hidden',
    '/img/.hidden',
    '/img/',
    '/site.css%00',
    '/.env',
    '/config/config.yml',
    '/app.ts',
  ])('%s reaches nothing else', async (path) => {
    const { status, text } = await get(path);
    expect(status).toBe(404);
    expect(text).not.toContain('SECRET');
  });
});

describe('errors in production', () => {
  test.each(['/broken', '/guarded', '/stream/0'])(
    '%s shows no message, stack or path, in HTML or in JSON',
    async (path) => {
      const [html, json] = [await get(path), await get(path, { accept: 'application/json' })];
      expect([html.status, html.headers['content-type']]).toEqual([500, 'text/html; charset=UTF-8']);
      expect(html.text).not.toMatch(/SECRET|\.ts|project-/);
      expect([json.headers['content-type'], JSON.parse(json.text)]).toEqual([
        'application/problem+json',
        { type: 'about:blank', status: 500, title: 'Internal Server Error' },
      ]);
    },
  );

  test('the log has what the page hides', async () => {
    await get('/broken');
    const record = JSON.parse(readFileSync(project.path('var/logs/prod.log'), 'utf8').trim().split('\n').at(-1));
    expect(record).toMatchObject({
      level: 'error',
      channel: 'request',
      context: { path: '/broken', error: { cause: { message: 'the cause' } } },
    });
  });

  test('a body that is malformed or too large is answered in the JSON that the client speaks', async () => {
    const post = async (body) =>
      JSON.parse(
        (await rawRequest(url, '/echo', { method: 'POST', body, headers: { 'content-type': 'application/json' } }))
          .text,
      );
    expect([await post('[1]'), (await post('[1')).status, (await post(`["${'x'.repeat(1024)}"]`)).status]).toEqual([
      [1],
      400,
      413,
    ]);
  });

  test('a stream sees its request, and one that fails midway is cut and not ended', async () => {
    expect((await get('/stream/2')).text).toBe('/stream/2/stream/2');
    await expect(get('/stream/1')).rejects.toThrow(/aborted|hang up/);
  });
});

test('the debug page shows the escaped message, the source line and the cause', async () => {
  const page = await (await project.kernel({ environment: 'test' }).handle(Request.create('/broken'))).text();
  expect(page).toContain('SECRET &#60;b&#62;');
  expect(page).toMatch(/class="culprit">\s*throw new Error/);
  expect(page).toContain('Caused by TypeError');
});

test('middleware from config and from services runs before the kernel, under its path', async () => {
  const accept = { 'accept-encoding': 'gzip' };
  const [packed, home] = [await get('/packed', accept), await get('/', accept)];
  expect(gunzipSync(packed.bytes).toString()).toBe('["packed"]');
  expect(home.headers).toMatchObject({ 'x-frame-options': 'SAMEORIGIN', 'x-guard': 'on' });
  expect([home.headers['content-encoding'], home.headers['x-powered-by']]).toEqual([undefined, undefined]);
});

test('mounted under a path of an Express app, it routes, serves files and generates URLs below that path', async () => {
  const server = express()
    .use(express.json())
    .use('/shop', await kernel.middleware())
    .listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  expect(JSON.parse((await rawRequest(origin, '/shop')).text)).toEqual(['/shop/slow/1', `${origin}/shop/`]);
  expect((await rawRequest(origin, '/shop/site.css')).text).toBe('body {}');
  expect(
    (
      await rawRequest(origin, '/shop/echo', {
        method: 'POST',
        body: '[2]',
        headers: { 'content-type': 'application/json' },
      })
    ).text,
  ).toBe('[2]');
});

test('200 overlapping requests through one service each see their own request', async () => {
  closeGate();
  const paths = Array.from({ length: 200 }, (_unused, id) => `/slow/${id}`);
  const responses = Promise.all(paths.map((path) => get(path)));
  await vi.waitFor(() => expect(work.started).toBe(200), { timeout: 30_000 });
  work.gate.resolve();
  expect((await responses).map(({ text }) => JSON.parse(text)[0])).toEqual(paths);
});

test('closing waits for running requests and for terminate listeners, which do not delay the response', async () => {
  closeGate();
  const second = await kernel.listen({ port: 0 });
  await rawRequest(second.url, '/packed?later');
  const slow = fetch(`${second.url}/slow/1`);
  await vi.waitFor(() => expect(work.started).toBe(2), { timeout: 30_000 });
  const closed = second.close().then(() => [...work.finished]);
  await expect(rawRequest(second.url, '/')).rejects.toThrow('ECONNREFUSED');
  work.gate.resolve();
  expect([await (await slow).json(), await closed]).toEqual([['/slow/1'], ['/packed']]);
});

test('a port that is taken or malformed is named with the fix', async () => {
  await expect(kernel.listen({ port: new URL(url).port })).rejects.toThrow('another program is using that port');
  await expect(kernel.listen({ port: 'eighty' })).rejects.toThrow('"eighty" is not a port');
});
