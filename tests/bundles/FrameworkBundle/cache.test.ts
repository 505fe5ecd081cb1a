import { readdirSync } from 'node:fs';
import { runCommand } from 'partita/framework-bundle';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';

let project;
let kernel;
let reports;

beforeAll(async () => {
  project = createProject(
    {
      'not-a-folder': '',
      'config/config.yml': `
        parameters:
          env(PARTITA_TEST_CACHE_DSN): 'memory://'
        framework:
          cache:
            pools:
              blog.cache: { default_lifetime: 60 }
              quotes: '%env(PARTITA_TEST_CACHE_DSN)%'
              broken: 'file://%kernel.project_dir%/not-a-folder'
        services:
          App\\Reports: { public: true }
      `,
      'app/Reports.ts': `
        import { Cache } from 'partita/cache';
        export class Reports {
          constructor(readonly cache: Cache, readonly blogCache: Cache, readonly quotes: Cache) {}
        }
      `,
    },
    { keep: true },
  );
  kernel = await project.boot();
  reports = await kernel.container.get('App\\Reports');
});

afterAll(() => project.remove());

test('The default pool is autowired by type and the others by argument name', async () => {
  expect(reports.cache).toBe(await kernel.container.get('cache.app'));
  expect(reports.blogCache).toBe(await kernel.container.get('blog.cache'));
  expect(reports.quotes.description).toBe('memory://');
});

test('Pools are stored outside the compiled cache, and have their own default lifetime', async () => {
  await reports.cache.save('key', 'app');
  await reports.blogCache.save('key', 'blog');
  expect(readdirSync(project.path('var/pools/test')).sort()).toEqual(['blog.cache', 'cache.app']);
  vi.setSystemTime(Date.now() + 61_000);
  const values = [await reports.cache.fetch('key'), await reports.blogCache.fetch('key')];
  vi.useRealTimers();
  expect(values).toEqual(['app', undefined]);
});

test('The commands list, clear and prune pools', async () => {
  await reports.cache.save('key', 1);
  await reports.cache.save('tagged', 1, { tags: ['t'] });
  await reports.blogCache.save('key', 1);
  expect((await runCommand(kernel, 'cache:pool:clear blog.cache')).stdout).toContain('Cleared blog.cache');
  await runCommand(kernel, 'cache:pool:clear cache.app --tag t');
  const rows = JSON.parse((await runCommand(kernel, 'cache:pool:list --count --format json')).stdout);
  expect(rows.map(({ name, entries }) => [name, entries])).toEqual([
    ['blog.cache', 0],
    ['broken', null],
    ['cache.app', 1],
    ['quotes', 0],
  ]);
  expect((await runCommand(kernel, 'cache:pool:list')).stdout).toMatch(/quotes\s+memory:\/\//);
  expect((await runCommand(kernel, 'cache:pool:prune')).stderr).toContain('not-a-folder');
});

test('Clearing fails for an unknown pool or a failing store, and still clears the rest', async () => {
  expect((await runCommand(kernel, 'cache:pool:clear blog.cahce')).stderr).toContain('Did you mean "blog.cache"');
  expect((await runCommand(kernel, 'cache:pool:clear')).stderr).toContain('--all');
  await reports.cache.save('key', 1);
  const { exitCode, stderr } = await runCommand(kernel, 'cache:pool:clear --all');
  expect([exitCode, await reports.cache.count()]).toEqual([1, 0]);
  expect(stderr).toContain('broken was not cleared');
});

test('A mistake in a written DSN is reported with its line', async () => {
  const files = { 'config/config.yml': 'framework:\n  cache:\n    pools:\n      blog: redsi://localhost\n' };
  expect((await errorOf(createProject(files).boot())).message).toMatch(/config\.yml:4.*Did you mean "redis"/s);
});
