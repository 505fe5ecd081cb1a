import { existsSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { freeze } from '../cache/ownServer.ts';
import { rawRequest } from '../support/http.ts';
import { createProject } from '../support/project.ts';
import { entryFiles, eventually, readLog, run } from './processes.ts';

const project = createProject(
  {
    ...entryFiles(),
    '.env': 'APP_ENV=prod\nGRACE=20\nRECEIVE=300\nDELAY=0',
    'config/config.yml': `
      framework:
        server:
          shutdown_delay: '%env(float:DELAY)%'
          shutdown_timeout: '%env(float:GRACE)%'
          receive_timeout: '%env(float:RECEIVE)%'
      when@strict:
        framework: { server: { unhandled_rejections: stop } }
      services:
        App\\Controller\\: { resource: ../app/Controller }
    `,
    'app/console.ts': `
      import { existsSync } from 'node:fs';
      import { runConsole } from 'partita/framework-bundle';
      import { AppKernel } from './AppKernel.ts';
      if (process.send && existsSync('broken')) throw new Error('It cannot start.');
      await runConsole((options) => new AppKernel(options));
    `,
    'app/Controller/HomeController.ts': `
      import { appendFileSync, closeSync, existsSync, openSync } from 'node:fs';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { AsEventListener, Request, Route } from 'partita';
      import type { TerminateEvent } from 'partita/http-kernel';
      const note = (text: string) => appendFileSync('steps', text + '\\n');
      export class HomeController {
        private wasSlow = false;
        @Route('/pid') pid() { setInterval(() => {}, 1000); return [process.pid]; }
        @Route('/address') address(request: Request) { return [request.clientIp]; }
        @Route('/left') async left(request: Request) {
          note('request');
          await new Promise((resolve) => request.signal.addEventListener('abort', resolve));
          note(String(request.clientIp));
          return [];
        }
        @Route('/reject') reject() { Promise.reject(new Error('Forgotten.')); return [process.pid]; }
        @Route('/throw') throws() { setTimeout(() => { throw new Error('Stray.'); }); return [process.pid]; }
        @Route('/exhaust') async exhaust() {
          const descriptors = [];
          appendFileSync('steps', '');
          while (!existsSync('go')) {
            try { for (;;) descriptors.push(openSync('steps', 'r')); } catch {}
            await sleep(10);
          }
          descriptors.forEach((descriptor) => closeSync(descriptor));
          return [descriptors.length];
        }
        @Route('/slow') async slow() {
          this.wasSlow = true;
          note('request');
          while (!existsSync('go')) await sleep(10);
          return ['finished'];
        }
        @AsEventListener() async afterwards({ request }: TerminateEvent) {
          if (request.pathInfo === '/slow') note(await sleep(50, 'terminate'));
        }
        async [Symbol.asyncDispose]() { if (this.wasSlow) note('dispose'); }
      }
    `,
  },
  { keep: true },
);
afterAll(project.remove);

function start(words, options) {
  ['steps', 'go', 'broken', 'var/logs'].forEach((file) => rmSync(project.path(file), { force: true, recursive: true }));
  const server = run(project, words, options);
  onTestFinished(server.kill);
  return server;
}

const pidAt = async ({ url }, path = '/pid') => JSON.parse((await rawRequest(url, path)).text)[0];
const pidsOf = async (server) => new Set(await Promise.all(Array.from({ length: 8 }, () => pidAt(server))));
const logOf = (environment = 'prod') => readLog(project.path(`var/logs/${environment}.log`));

async function startSlowRequest({ url }) {
  const response = rawRequest(url, '/slow').then(
    (answer) => answer.text,
    ({ code }) => code,
  );
  await eventually(() => expect(existsSync(project.path('steps'))).toBe(true));
  return { response };
}

test('workers share a port, outlive a rejection, are replaced when they die, and stop in order', async () => {
  const server = await start(['app/console', 'server:run', '--workers=2']).listening();
  const before = await pidsOf(server);
  expect(before.size).toBe(2);

  const { headers } = await rawRequest(server.url, '/reject');
  await eventually(() =>
    expect(logOf()).toMatchObject([
      { request_id: headers['x-request-id'], context: { error: { message: 'Forgotten.' } } },
    ]),
  );
  expect(await pidsOf(server)).toEqual(before);

  const thrown = await pidAt(server, '/throw');
  const [killed] = before.difference(new Set([thrown]));
  process.kill(killed, 'SIGKILL');
  await eventually(() => expect(server.output).toContain(`Worker ${killed} was ended by SIGKILL.`));
  await eventually(async () => expect((await pidsOf(server)).difference(before).size).toBe(2));
  expect(logOf()[1].context.error.message).toBe('Stray.');

  const { response } = await startSlowRequest(server);
  server.child.kill('SIGTERM');
  await eventually(() => expect(rawRequest(server.url, '/pid')).rejects.toThrow('ECONNREFUSED'));
  project.write({ go: '' });
  expect([await response, await server.exited, server.members()]).toEqual(['["finished"]', 0, []]);
  expect(readFileSync(project.path('steps'), 'utf8')).toBe('request\nterminate\ndispose\n');
});

test('a connection that was on its way to a worker when it died goes to the replacement', async () => {
  const server = await start(['app/console', 'server:run', '--workers=1']).listening();
  const frozen = await pidAt(server);
  await freeze(frozen);
  const answers = pidsOf(server);
  await sleep(200);
  process.kill(frozen, 'SIGKILL');
  const [replacement, ...others] = await answers;
  expect([replacement === frozen, others]).toEqual([false, []]);
});

test('a connection that reaches a stopping worker is answered or closed, while a slow request goes on', async () => {
  const server = await start(['app/console', 'server:run', '--workers=1']).listening();
  const pid = await pidAt(server);
  const { response } = await startSlowRequest(server);
  await freeze(pid);
  server.child.kill('SIGTERM');
  const late = Promise.allSettled(Array.from({ length: 20 }, () => pidAt(server)));
  await sleep(200);
  process.kill(pid, 'SIGCONT');
  expect((await late).filter(({ value, reason }) => value !== pid && reason?.code !== 'ECONNRESET')).toEqual([]);
  project.write({ go: '' });
  expect([await response, await server.exited]).toEqual(['["finished"]', 0]);
});

test("a worker sees the client's address, also once it has left, and keeps the time limit for a request to arrive", async () => {
  const server = await start(['app/console', 'server:run', '--workers=1'], { env: { RECEIVE: '0.3' } }).listening();
  expect(await pidAt(server, '/address')).toBe('127.0.0.1');
  const steps = () => readFileSync(project.path('steps'), 'utf8');
  const leaving = connect(new URL(server.url).port, '127.0.0.1');
  leaving.write('GET /left HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await eventually(() => expect(steps()).toBe('request\n'));
  leaving.destroy();
  await eventually(() => expect(steps()).not.toBe('request\n'));
  expect(steps()).toBe('request\n127.0.0.1\n');
  const socket = connect(new URL(server.url).port, '127.0.0.1');
  socket.write('GET /pid HTTP/1.1\r\n');
  expect(await text(socket)).toContain('408 Request Timeout');
});

test('a worker that has run out of descriptors loses those connections, and takes later ones', async () => {
  const prefix = ['sh', '-c', 'ulimit -n 256 && exec "$@"', 'sh'];
  const server = await start(['app/console', 'server:run', '--workers=1'], { prefix }).listening();
  const pid = await pidAt(server);
  const exhausting = rawRequest(server.url, '/exhaust');
  await eventually(() => expect(pidAt(server)).rejects.toMatchObject({ code: 'ECONNRESET' }));
  project.write({ go: '' });
  await exhausting;
  expect(await pidAt(server)).toBe(pid);
});

test('a worker that stops by itself does not make the others look unready during shutdown_delay', async () => {
  const server = await start(['app/console', 'server:run', '--workers=2'], { env: { DELAY: '30' } }).listening();
  const readiness = async () => {
    const answers = await Promise.all(Array.from({ length: 8 }, () => rawRequest(server.url, '/_ready')));
    return new Set(answers.map(({ status }) => status));
  };
  await pidAt(server, '/throw');
  await eventually(() => expect(server.output).toContain('is stopping.'));
  expect(await readiness()).toEqual(new Set([200]));
  server.child.kill('SIGTERM');
  await eventually(async () => expect(await readiness()).toEqual(new Set([503])));
});

test('replacements that cannot start are tried ever more slowly, and then the server gives up', async () => {
  const server = await start(['app/console', 'server:run', '--workers=1']).listening();
  project.write({ broken: '' });
  process.kill(await pidAt(server), 'SIGKILL');
  expect(await server.exited).toBe(1);
  expect(server.output.match(/(?<=Another starts in )[\d.]+/g)).toEqual(['0.1', '0.2', '0.4', '0.8', '1.6']);
  expect(server.output).toContain('No worker is left');
});

test('an application that does not start says why once, and no worker follows', async () => {
  const server = start(['app/console', 'server:run', '--workers=4'], { env: { GRACE: 'soon' } });
  expect(await server.exited).toBe(1);
  expect(server.output.match(/^.*GRACE.*$/gm)).toHaveLength(1);
  expect(server.output).toContain('The application does not start.');
});

test('no worker outlives a primary that is killed', async () => {
  const server = await start(['app/console', 'server:run', '--workers=1']).listening();
  expect(server.members()).toHaveLength(2);
  server.child.kill('SIGKILL');
  await eventually(() => expect(server.members()).toEqual([]));
});

test('the front controller cuts a request that outlasts the deadline, says so, and ends', async () => {
  const server = await start(['--import', 'partita/register', 'web/app.ts'], { env: { GRACE: '0.2' } }).listening();
  const { response } = await startSlowRequest(server);
  server.child.kill('SIGTERM');
  expect([await response, await server.exited]).toEqual(['ECONNRESET', 0]);
  expect(logOf()).toMatchObject([{ level: 'warn', context: { requests: 1 } }]);
});

test('with unhandled_rejections set to stop, a rejection ends the process with a failure', async () => {
  const server = await start(['app/console', 'server:run', '--env=strict', '--no-watch']).listening();
  expect(await pidAt(server, '/reject')).toBe(server.child.pid);
  expect([await server.exited, logOf('strict').at(-1).context.error.message]).toEqual([1, 'Forgotten.']);
});
