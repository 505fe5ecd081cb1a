import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { REPOSITORY } from '../support/project.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** The console, the front controller and a kernel with FrameworkBundle and the named bundles of the framework. */
export function entryFiles(...bundles) {
  const names = ['Framework', ...bundles];
  return {
    'app/console': readFileSync(join(REPOSITORY, 'app/console')),
    'app/console.ts': readFileSync(join(REPOSITORY, 'app/console.ts')),
    'web/app.ts': readFileSync(join(REPOSITORY, 'web/app.ts')),
    'app/AppKernel.ts': `
      import { dirname } from 'node:path';
      import { Kernel } from 'partita';
      ${names.map((name) => `import { ${name}Bundle } from 'partita/${name.toLowerCase()}-bundle';`).join(' ')}
      export class AppKernel extends Kernel {
        constructor(options = {}) { super({ ...options, projectDir: dirname(import.meta.dirname) }); }
        registerBundles() { return [${names.map((name) => `new ${name}Bundle()`).join(', ')}]; }
      }
    `,
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
  };
}

/** The living processes of a process group. */
function membersOf(group) {
  return execFileSync('ps', ['-A', '-o', 'pid=,pgid=,stat='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, pgid, state]) => Number(pgid) === group && !state.startsWith('Z'))
    .map(([pid]) => Number(pid));
}

/** Runs Node in a project, in a process group of its own, as a terminal would. */
export function run(project, words, { env = {}, prefix = [], ...options } = {}) {
  const [binary, ...rest] = [...prefix, process.execPath, ...words];
  const child = spawn(binary, rest, {
    cwd: project.dir,
    detached: true,
    env: { PATH: process.env.PATH, PORT: '0', ...env },
    ...options,
  });
  const running = {
    child,
    output: '',
    url: '',
    exited: once(child, 'close').then(([code, signal]) => code ?? signal),
    members: () => membersOf(child.pid),
    signalGroup: (signal) => process.kill(-child.pid, signal),
    async listening() {
      await eventually(() => expect(/Listening on/.test(running.output) || child.exitCode !== null).toBe(true));
      expect(running.output).toContain('Listening on');
      running.url = /Listening on (\S+)/.exec(running.output)[1];
      return running;
    },
    async kill() {
      try {
        running.signalGroup('SIGKILL');
      } catch {
        // It has ended already.
      }
      await running.exited;
    },
  };
  [child.stdout, child.stderr].forEach((stream) => stream.on('data', (chunk) => (running.output += chunk)));
  return running;
}

export function readLog(file) {
  return readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
