import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { missing } from '../support/servers.ts';

const COMMANDS = {
  redis: (port) => ['redis-server', '--port', port, '--bind', '127.0.0.1', '--save', '', '--appendonly', 'no'],
  memcached: (port) => [
    'memcached',
    '-p',
    port,
    '-l',
    '127.0.0.1',
    ...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []),
  ],
};

export function isInstalled(kind) {
  const [binary] = COMMANDS[kind]('0');
  return spawnSync(binary, ['--version']).error === undefined || Boolean(missing(binary));
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

function isListening(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1');
    socket.once('connect', () => resolve(Boolean(socket.destroy()))).once('error', () => resolve(false));
  });
}

/** The signal reaches each thread in its own time, and until then one of them may still answer. */
export async function freeze(pid) {
  process.kill(pid, 'SIGSTOP');
  const threads = process.platform === 'linux' ? ['-L'] : [];
  while (
    /^\s*[^T\s]/m.test(spawnSync('ps', [...threads, '-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout)
  ) {
    await sleep(5);
  }
}

/** A server of the test's own on a free loopback port, which it may stop, freeze and start again. */
export async function startServer(kind, extraArguments = []) {
  const port = await freePort();
  const [binary, ...args] = COMMANDS[kind](String(port));
  let child;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const server = {
    port,
    url: `${kind}://127.0.0.1:${port}`,
    freeze: () => freeze(child.pid),
    thaw: () => child.kill('SIGCONT'),
    async start() {
      child = spawn(binary, [...args, ...extraArguments], { stdio: 'ignore' });
      while (!(await isListening(port))) {
        if (!isRunning()) {
          throw new Error(`${binary} did not start on port ${port}.`);
        }
        await sleep(10);
      }
    },
    async stop() {
      if (isRunning()) {
        child.kill('SIGKILL');
        await once(child, 'exit');
      }
    },
  };
  await server.start();
  return server;
}
