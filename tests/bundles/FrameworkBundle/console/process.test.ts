import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createProject, REPOSITORY } from '../../../support/project.ts';

const CONFIG = 'services:\n  App\\: { resource: ../app/ }\n';
const CACHE = 'var/cache/prod/container.json';
let project;

beforeAll(() => {
  project = createProject(
    {
      'config/config.yml': CONFIG,
      'AppKernel.ts': `
        import { FrameworkBundle } from 'partita/framework-bundle';
        import { Kernel } from 'partita/http-kernel';
        export class AppKernel extends Kernel {
          constructor(options) { super({ ...options, projectDir: import.meta.dirname }); }
          registerBundles() { return [new FrameworkBundle()]; }
        }
      `,
      'console.ts': `
        import { runConsole } from 'partita/framework-bundle';
        import { AppKernel } from './AppKernel.ts';
        await runConsole((options) => new AppKernel(options));
      `,
      'booter.ts': `
        import { setTimeout } from 'node:timers/promises';
        import { AppKernel } from './AppKernel.ts';
        let running = true;
        process.stdin.on('end', () => (running = false)).resume();
        for (let last = false; !last; await setTimeout(10)) {
          last = !running;
          const kernel = new AppKernel({ environment: 'prod' });
          await kernel.boot();
          await kernel.container.get('console.application');
          console.log(kernel.container.getParameter('kernel.build_dir'));
          await kernel.shutdown();
        }
      `,
      'app/Flood.ts': `
        import type { Command } from 'partita/console';
        import type { Kernel } from 'partita/http-kernel';
        export class Flood implements Command {
          static definition = { name: 'flood', arguments: { mode: {} } };
          private readonly timer = setInterval(() => {}, 1000);
          constructor(private readonly kernel: Kernel) {}
          async execute({ mode }, io) {
            if (mode === 'serve') {
              const stopped = new Promise((resolve) => io.signal.addEventListener('abort', resolve));
              io.writeln('up');
              return void (await stopped);
            }
            io.writeln(await io.ask('Word?', { default: '' }), ' ', this.kernel.environment, ' ', this.kernel.debug);
            for (let line = 0; line < 2000; line++) io.writeln('x'.repeat(999));
            return 3;
          }
          [Symbol.dispose]() { clearInterval(this.timer); process.stderr.write('disposed'); }
        }
      `,
      'app/Other.ts': `
        import type { Command } from 'partita/console';
        import type { CacheWarmerInterface } from 'partita/http-kernel';
        import { writeFileSync } from 'node:fs';
        writeFileSync(new URL('../imported', import.meta.url), '');
        export class Other implements Command { static definition = { name: 'other' }; execute() {} }
        export class Warmer implements CacheWarmerInterface { warmUp() { console.log('warming'); } }
      `,
    },
    { keep: true },
  );
});
afterAll(() => project.remove());

function start(script, line = '') {
  const argv = ['--import', `${REPOSITORY}/runtime/register.js`, script, ...line.split(' ')];
  const child = spawn(process.execPath, argv, { cwd: project.dir, env: {}, timeout: 50_000, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  ['stdout', 'stderr'].forEach((name) => child[name].on('data', (chunk) => (output[name] += chunk)));
  return { child, ended: once(child, 'close').then(([exitCode]) => ({ exitCode, ...output })) };
}

const run = (line) => start('console.ts', line).ended;
const started = ({ child, ended }) => Promise.race([once(child.stdout, 'data'), ended]);

test('processes that boot during cache:clear get the old build or the new, and never fail', async () => {
  const booter = start('booter.ts');
  await started(booter);
  const cleared = await run('cache:clear --env=prod');
  booter.child.stdin.end();
  const { stdout, ...ending } = await booter.ended;
  expect(cleared).toMatchObject({ exitCode: 0, stderr: '', stdout: expect.stringMatching(/^warming\n\[OK\]/) });
  expect(ending).toEqual({ exitCode: 0, stderr: '' });
  expect(new Set(stdout.trim().split('\n')).size).toBe(2);
});

test('a run imports only its command, flushes all output, and ends though stdin stays open', async () => {
  rmSync(project.path('imported'));
  const { child, ended } = start('console.ts', '-e prod flood');
  child.stdin.write('hello\n');
  const { exitCode, stdout, stderr } = await ended;
  expect([exitCode, stderr, stdout.length]).toEqual([3, 'Word?\ndisposed', 2_000_017]);
  expect(stdout).toMatch(/^hello prod false\n/);
  expect(existsSync(project.path('imported'))).toBe(false);
});

test('a closed pipe is quiet', async () => {
  const { child, ended } = start('console.ts', 'flood -n --env prod');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toMatchObject({ exitCode: 3, stderr: 'disposed' });
});

test('SIGTERM lets a command that watches io.signal end, and the kernel shut down', async () => {
  const server = start('console.ts', 'flood serve -e prod');
  await started(server);
  server.child.kill('SIGTERM');
  expect(await server.ended).toEqual({ exitCode: 0, stdout: 'up\n', stderr: 'disposed' });
});

test('an abbreviated cache:clear repairs a cache whose services are gone', async () => {
  const broken = readFileSync(project.path(CACHE), 'utf8').replaceAll('KernelApplication.ts', 'Gone.ts');
  writeFileSync(project.path(CACHE), broken);
  expect(broken).toContain('Gone.ts');
  expect(await run('c:c -e prod --no-warmup')).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/^\[OK\]/) });
  expect(readFileSync(project.path(CACHE), 'utf8')).not.toContain('Gone.ts');
});

test('with broken config, a boot error is one message, the cache stays, and the lint commands run', async () => {
  const cache = readFileSync(project.path(CACHE), 'utf8');
  project.write({ 'config/config.yml': `${CONFIG}  a: { class: App\\A }\n  b: { class: App\\B }\n` });
  const [clear, container, yaml] = await Promise.all(
    ['cache:clear -e prod', 'lint:container --no-debug --format=json', 'l:y config'].map(run),
  );
  expect(clear).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringMatching(/^\[ERROR\] .*config.yml:3.*\n$/),
  });
  expect(readFileSync(project.path(CACHE), 'utf8')).toBe(cache);
  expect([container.exitCode, JSON.parse(container.stdout).errors.length]).toEqual([1, 2]);
  expect(yaml).toEqual({ exitCode: 0, stdout: '[OK] 1 YAML file checked, with no errors.\n', stderr: '' });
});
