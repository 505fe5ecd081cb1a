import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import express from 'express';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createProject } from '../support/project.ts';

const project = createProject(
  {
    'config/config.yml': `
      services:
        App\\: { resource: ../app }
        App\\Diary: { public: true }
    `,
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
    'app/Diary.ts': `
      import { AsEventListener, RequestStack } from 'partita';
      import type { RequestEvent, ResponseEvent } from 'partita/http-kernel';
      export class Diary {
        steps: string[] = [];
        /** Stands in for the clock, so that no test depends on the machine's speed. */
        now = 0;
        constructor(private readonly requests: RequestStack) {}
        @AsEventListener() watch({ request }: RequestEvent) {
          const target = request.exchange.response;
          const { end } = target;
          const note = (step: string) => this.steps.push(step + ' ' + this.requests.current.query.get('name'));
          target.end = (...values) => (note('write'), end.apply(target, values));
          note('handle');
        }
        @AsEventListener() sign({ request, response }: ResponseEvent) {
          response.headers.set('x-name', request.query.get('name'));
        }
      }
    `,
    'app/Controller/HomeController.ts': `
      import { Controller, Response, Route } from 'partita';
      import { Diary } from '../Diary.ts';
      const shared = new Response('shared');
      export class HomeController extends Controller {
        @Route('/quick') quick() { return ['quick']; }
        @Route('/shared') shared() { return shared; }
        @Route('/slow') slow(diary: Diary) { diary.now += 5; return ['slow']; }
        @Route('/waiting') async waiting(diary: Diary) {
          await null;
          diary.now += 5;
          await new Promise((resolve) => setTimeout(resolve, 20));
          return ['waiting'];
        }
        @Route('/streamed') streamed() { return this.stream(async function* () { yield 'streamed'; }); }
        @Route('/broken') broken() { throw new Error('Broken.'); }
      }
    `,
  },
  { keep: true },
);
afterAll(project.remove);

const kernel = project.kernel({ environment: 'prod' });
const { url } = await kernel.listen({ port: 0 });
const diary = await kernel.container.get('App\\Diary');

/** Pipelines the requests in one write, so that they arrive in one turn. They are named a, b, c and so on. */
function together(paths, origin = url) {
  const socket = connect(new URL(origin).port, '127.0.0.1');
  const requests = paths.map((path, index) => {
    const last = index === paths.length - 1 ? 'connection: close\r\n' : '';
    return `GET ${path}?name=${'abcdef'[index]} HTTP/1.1\r\nhost: localhost\r\n${last}\r\n`;
  });
  socket.write(requests.join(''));
  return text(socket);
}

async function stepsOf(...paths) {
  // The first use of a listener or an action waits for its module.
  await together(paths);
  diary.steps = [];
  await together(paths);
  return diary.steps.join(', ');
}

beforeEach(() => {
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => diary.now);
  return () => clock.mockRestore();
});

test('requests that arrive together are all handled before any is written, each write in its own scope', async () => {
  expect(await stepsOf('/quick', '/quick', '/quick')).toBe('handle a, handle b, handle c, write a, write b, write c');
});

test('a slow request is written at once, and makes an earlier one wait for no further request', async () => {
  expect(await stepsOf('/slow', '/slow', '/quick')).toBe('handle a, write a, handle b, write b, handle c, write c');
  expect(await stepsOf('/quick', '/slow', '/quick')).toBe('handle a, handle b, write a, write b, handle c, write c');
  expect(await stepsOf('/quick', '/waiting', '/quick')).toBe('handle a, handle b, write a, handle c, write c, write b');
});

test('a finished response does not wait for one that is waiting for something', async () => {
  expect(await stepsOf('/quick', '/waiting')).toBe('handle a, handle b, write a, write b');
});

test('one response object that answers them all carries the headers that each request gave it', async () => {
  await together(['/shared']);
  const answers = await together(['/shared', '/shared', '/shared']);
  expect(answers.match(/(?<=x-name: )\w/g)).toEqual(['a', 'b', 'c']);
  expect(new Set(answers.match(/(?<=x-request-id: )\S+/g)).size).toBe(3);
});

test('errors and streams among them are answered in their places', async () => {
  const answers = await together(['/quick', '/broken', '/streamed', '/missing', '/quick']);
  expect(answers.match(/(?<=HTTP\/1.1 )\d+/g)).toEqual(['200', '500', '200', '404', '200']);
  expect(answers).toContain('streamed');
});

test("the async context of an Express app's own middleware stays with its request", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const server = express()
    .use((request, response, next) => {
      const { end } = response;
      response.end = (...values) => (seen.push(request.query.name + storage.getStore()), end.apply(response, values));
      storage.run(request.query.name, next);
    })
    .use(await kernel.middleware())
    .listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  await together(['/quick', '/quick', '/slow', '/quick'], `http://127.0.0.1:${server.address().port}`);
  expect(seen.toSorted()).toEqual(['aa', 'bb', 'cc', 'dd']);
});

test('a test that fakes the timers still gets its answers', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  expect((await together(['/quick', '/quick'])).match(/\["quick"\]/g)).toHaveLength(2);
});
