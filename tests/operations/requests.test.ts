import { once } from 'node:events';
import { request as send } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { runCommand } from 'partita/framework-bundle';
import { Request, Response, StreamedResponse } from 'partita/http-foundation';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { createProject, errorOf } from '../support/project.ts';
import { eventually, readLog } from './processes.ts';

const project = createProject(
  {
    'config/config.yml': `
      framework:
        trusted_proxies: 127.0.0.2
        trusted_hosts: ['^127\\.0\\.0\\.1$']
        logger: { level: debug }
        health: { timeout: 0.8, optional: [search] }
        server: { request_timeout: 0.5, receive_timeout: 2, keep_alive_timeout: 7, shutdown_delay: 0.5, shutdown_timeout: 5 }
      services:
        App\\: { resource: ../app }
        App\\State: { public: true }
        App\\SearchCheck: { tags: [{ name: kernel.health_check, alias: search }] }
    `,
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
    'app/State.ts': `export class State { queue = () => {}; search = () => {}; work = (request) => ['done']; }`,
    ...Object.fromEntries(
      ['Queue', 'Search'].map((name) => [
        `app/${name}Check.ts`,
        `import type { HealthCheckInterface } from 'partita/http-kernel';
         import { State } from './State.ts';
         export class ${name}Check implements HealthCheckInterface {
           constructor(private readonly state: State) {}
           check(signal: AbortSignal) { return this.state.${name.toLowerCase()}(signal); }
         }`,
      ]),
    ),
    'app/FailCommand.ts': `
      import { type Command, defineCommand } from 'partita/console';
      export class FailCommand implements Command {
        static readonly definition = defineCommand({ name: 'app:fail', arguments: { how: {} } });
        execute({ how }) { if (how === 'hunter2') throw new Error('It broke.'); return Number(how); }
      }
    `,
    'app/Controller/HomeController.ts': `
      import { type LoggerInterface, Request, Route } from 'partita';
      import { State } from '../State.ts';
      export class HomeController {
        @Route('/work') work(request: Request, state: State) { return state.work(request); }
        @Route('/id') id(request: Request, logger: LoggerInterface) { logger.info('Asked.'); return [request.id]; }
      }
    `,
  },
  { keep: true },
);
afterAll(project.remove);

const kernel = project.kernel({ environment: 'prod' });
const { url } = await kernel.listen({ port: 0 });
const state = await kernel.container.get('App\\State');
// What is loaded on first use must not count against the short time-out.
await kernel.handle(Request.create('http://127.0.0.1/id'));
const log = () => readLog(project.path('var/logs/prod.log'));
const recordsOf = ({ headers }) => log().filter((record) => record.request_id === headers['x-request-id']);
const UUID = /^[\da-f-]{36}$/;

function open(origin) {
  const socket = connect(Number(new URL(origin).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  return socket;
}

describe('request ids', () => {
  async function idFrom(localAddress, id) {
    const [response] = await once(
      send(`${url}/id`, { localAddress, headers: { 'x-request-id': id } }).end(),
      'response',
    );
    return JSON.parse(await text(response))[0];
  }

  test('the response, the request and the log have the same id, which no other request has', async () => {
    const responses = await Promise.all([rawRequest(url, '/id'), rawRequest(url, '/id')]);
    for (const response of responses) {
      expect(JSON.parse(response.text)).toEqual([response.headers['x-request-id']]);
      expect(recordsOf(response).map(({ message }) => message)).toEqual(['Asked.']);
    }
    expect((await rawRequest(url, '/missing')).headers['x-request-id']).toMatch(UUID);
  });

  // Other systems have only one loopback address.
  test.runIf(process.platform === 'linux')(
    'an incoming id counts only if it is plain and from a trusted proxy',
    async () => {
      expect(await idFrom('127.0.0.2', 'Root=1-67891233-abcdef')).toBe('Root=1-67891233-abcdef');
      expect(await idFrom('127.0.0.1', 'made-up')).toMatch(UUID);
      expect(await idFrom('127.0.0.2', '<b>')).toMatch(UUID);
      expect(await idFrom('127.0.0.2', 'x'.repeat(129))).toMatch(UUID);
    },
  );
});

describe('time-outs', () => {
  test('a late request gets a 503, its signal aborts, and the log has one error', async () => {
    let reason;
    state.work = ({ signal }) => sleep(20_000, [], { signal }).finally(() => (reason = signal.reason));
    const response = await rawRequest(url, '/work');
    expect([response.status, reason.name]).toEqual([503, 'TimeoutError']);
    const errors = recordsOf(response).filter(({ level }) => level === 'error');
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('request_timeout')]);
  });

  test('of many overlapping requests only the late ones time out, and their late answers are dropped', async () => {
    const gate = Promise.withResolvers();
    state.work = ({ query }) => (query.has('late') ? gate.promise : sleep(Number(query.get('wait')), ['done']));
    const paths = Array.from({ length: 12 }, (_unused, n) =>
      n % 3 === 1 ? '/work?late' : `/work?wait=${(n * 7) % 20}`,
    );
    const responses = await Promise.all(paths.map((path) => rawRequest(url, path)));
    expect(responses.map(({ status }) => status)).toEqual(paths.map((path) => (path.endsWith('late') ? 503 : 200)));
    gate.resolve(['late']);
    await (await kernel.container.get('http_kernel.runner')).idle();
    expect(responses.map((response) => recordsOf(response).length)).toEqual(
      paths.map((path) => +path.endsWith('late')),
    );
  });

  test('a slow upload and a slow stream are not late', async () => {
    state.work = async (request) => {
      const body = await request.text();
      return new StreamedResponse(async function* () {
        yield await sleep(700, body);
      });
    };
    const upload = send(`${url}/work`, { method: 'POST' });
    const answered = once(upload, 'response');
    for (const letter of 'uploaded') {
      upload.write(letter);
      await sleep(100);
    }
    upload.end();
    expect(await text((await answered)[0])).toBe('uploaded');
  });

  test('a request that never arrives whole gets a 408, and an idle connection is told its time', async () => {
    const [stalled, idle] = [open(url), open(url)];
    stalled.write('GET /id HTTP/1.1\r\n');
    idle.write('GET /id HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n');
    expect(String(await once(idle, 'data'))).toContain('Keep-Alive: timeout=7');
    expect(await text(stalled)).toContain('408');
  });

  test('when the client leaves, the signal aborts, and work that stops for it is no error', async () => {
    const leaving = new AbortController();
    let id;
    state.work = (request) => {
      id = request.id;
      leaving.abort();
      return sleep(20_000, [], { signal: request.signal });
    };
    await errorOf(fetch(`${url}/work`, { signal: leaving.signal }));
    const records = () => log().filter((record) => record.request_id === id);
    await eventually(() =>
      expect(records()).toMatchObject([{ level: 'debug', message: expect.stringContaining('client') }]),
    );
  });

  test('when a client leaves, each request that it has pipelined hears of it', async () => {
    const socket = open(url);
    const reasons = [];
    let count = 0;
    state.work = async (request) => {
      if (++count === 3) {
        socket.destroy();
      }
      await once(request.signal, 'abort');
      reasons.push(request.signal.reason.name);
      return [];
    };
    socket.write('GET /work HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n'.repeat(3));
    await eventually(() => expect(reasons).toHaveLength(3));
    expect(reasons).toEqual(['AbortError', 'AbortError', 'AbortError']);
  });
});

describe('health', () => {
  const probe = async (path, origin = url) => {
    const { status, text } = await rawRequest(origin, path, { headers: { host: 'not-trusted' } });
    return [status, JSON.parse(text)];
  };
  const fail = () => Promise.reject(new Error('SECRET'));
  const checks = { cache: 'ok', session: 'ok', QueueCheck: 'ok', search: 'ok' };

  test('readiness follows the checks, and only a change is logged', async () => {
    expect(await probe('/_ready?x')).toEqual([200, { status: 'ok', checks }]);
    state.search = fail;
    expect(await probe('/_ready')).toEqual([200, { status: 'degraded', checks: { ...checks, search: 'failing' } }]);
    state.queue = (signal) => sleep(20_000, undefined, { signal });
    expect(await probe('/_ready')).toMatchObject([503, { status: 'failing', checks: { QueueCheck: 'failing' } }]);
    expect(await probe('/_health')).toEqual([200, { status: 'ok' }]);
    state.search = state.queue = () => {};
    expect(await probe('/_ready')).toEqual([200, { status: 'ok', checks }]);
    const records = log().filter(({ channel }) => channel === 'health');
    expect(records.slice(0, 2).map(({ context }) => context.error.message)).toEqual([
      'SECRET',
      'It gave no answer within 0.8 s.',
    ]);
    expect(records.map(({ level }) => level)).toEqual(['error', 'error', 'info', 'info']);
    expect((await rawRequest(url, '/_readyish')).status).toBe(404);
  });

  test('a stopping server reports so and still serves, and a silent connection does not hold it up', async () => {
    const second = await kernel.listen({ port: 0 });
    await once(open(second.url), 'connect');
    const closed = second.close();
    expect(await probe('/_ready', second.url)).toEqual([503, { status: 'stopping' }]);
    expect((await fetch(`${second.url}/id`)).headers.get('connection')).toBe('close');
    await closed;
    expect(log().filter(({ level }) => level === 'warn')).toEqual([]);
    expect((await probe('/_ready'))[0]).toBe(200);
  });

  test('a stopping server lets a slow client read the whole of a response that has ended', async () => {
    const second = await kernel.listen({ port: 0 });
    const body = 'x'.repeat(20_000_000);
    state.work = () => new Response(body);
    const [response] = await once(send(`${second.url}/work`).end(), 'response');
    const closed = second.close();
    await sleep(600);
    expect((await text(response)).length).toBe(body.length);
    await closed;
  });

  test('an optional check that does not exist is refused with the nearest name', async () => {
    const wrong = createProject({ 'config/config.yml': 'framework: { health: { optional: [sesion] } }' });
    expect((await errorOf(wrong.boot())).message).toMatch(/names no check: "sesion".*"session"/);
  });
});

test('a command that throws or returns a failure is logged, without its input', async () => {
  for (const how of ['hunter2', '3', '0']) {
    await runCommand(kernel, ['app:fail', how]);
  }
  const records = log().filter(({ channel }) => channel === 'console');
  expect(records.map(({ context }) => [context.command, context.exitCode, context.error?.message])).toEqual([
    ['app:fail', 1, 'It broke.'],
    ['app:fail', 3, undefined],
  ]);
  expect(JSON.stringify(records)).not.toContain('hunter2');
});

test('called from code, server:run serves in that process and refuses workers', async () => {
  const stop = new AbortController();
  const result = await runCommand(kernel, 'server:run --port=0', { signal: stop.signal, onOutput: () => stop.abort() });
  expect([result.exitCode, result.stdout]).toEqual([0, expect.stringMatching(/^Listening on http:\S+ \(prod\)/)]);
  expect((await runCommand(kernel, 'server:run --workers=2')).stderr).toContain('run them from app/console');
  expect((await runCommand(kernel, 'server:run --watch')).stderr).toContain('needs debug mode');
});
