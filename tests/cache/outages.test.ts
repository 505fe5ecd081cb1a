import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Cache } from 'partita/cache';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { errorOf, REPOSITORY } from '../support/project.ts';
import { isInstalled, startServer } from './ownServer.ts';

const installed = { redis: isInstalled('redis'), memcached: isInstalled('memcached') };

async function serve(kind, extraArguments) {
  const server = await startServer(kind, extraArguments);
  onTestFinished(server.stop);
  return server;
}

function open(dsn) {
  const logger = { warn: vi.fn(), info: vi.fn() };
  const cache = new Cache(dsn, { logger });
  onTestFinished(() => cache[Symbol.asyncDispose]());
  return { cache, logger };
}

const eventually = (work) => expect.poll(work, { timeout: 20_000, interval: 10 });

for (const kind of ['redis', 'memcached']) {
  describe.skipIf(!installed[kind])(`A cache on ${kind}`, () => {
    test('works on without a server that is down, logs once, and finds it again', async () => {
      const server = await serve(kind);
      const { cache, logger } = open(`${server.url}?timeout=20&retry_after=0.01`);
      await cache.save('key', 1);
      await server.stop();

      const compute = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 20, 'computed')));
      expect(await cache.fetch('key')).toBeUndefined();
      expect(await Promise.all([cache.get('key', compute), cache.get('key', compute)])).toEqual([
        'computed',
        'computed',
      ]);
      expect(compute).toHaveBeenCalledTimes(1);
      expect([
        await cache.save('key', 2),
        await cache.delete('key'),
        await cache.add('key', 3),
        await cache.deleteByPrefix('k'),
      ]).toEqual([false, false, false, false]);
      expect((await errorOf(cache.strict.delete('key'))).code).toBe('cache_unavailable');
      expect(logger.warn).toHaveBeenCalledTimes(1);
      expect(logger.warn.mock.calls[0][1]).toMatchObject({ pool: 'app', store: server.url });

      await server.start();
      await eventually(() => cache.save('key', 4)).toBe(true);
      expect(await cache.fetch('key')).toBe(4);
      expect(logger.info).toHaveBeenCalledTimes(1);
    });

    test('gives up on a server that hangs, and makes up for missed deletions when it wakes', async () => {
      const server = await serve(kind);
      const { cache, logger } = open(`${server.url}?timeout=0.15&retry_after=0.05`);
      const keys = ['deleted', 'replaced', 'tagged', 'page.1', 'kept'];
      await eventually(
        async () => (await cache.saveMany(keys.map((key) => [key, 1]))) && cache.save('tagged', 1, { tags: ['t'] }),
      ).toBe(true);
      await server.freeze();
      expect(await cache.get('kept', () => 'computed')).toBe('computed');
      expect(logger.warn.mock.lastCall[1].reason).toBe('no answer within 0.15 s');
      expect([
        await cache.delete('deleted'),
        await cache.save('replaced', 2),
        await cache.invalidateTags('t'),
        await cache.deleteByPrefix('page.'),
      ]).toEqual([false, false, false, false]);
      server.thaw();
      await eventually(() => cache.fetch('kept')).toBe(1);
      await eventually(async () => [...(await cache.fetchMany(keys)).keys()]).toEqual(['kept']);
    });
  });
}

describe.skipIf(!installed.redis)('Redis', () => {
  test('behind a chain is reported once when it is down, while the copies still answer', async () => {
    const server = await serve('redis');
    const { cache, logger } = open(`chain(memory:// ${server.url}?timeout=20)?copy_ttl=600`);
    await cache.save('copied', 1);
    await cache.fetch('copied');
    await server.stop();
    for (let round = 0; round < 3; round++) {
      expect([await cache.fetch('other'), await cache.fetch('copied')]).toEqual([undefined, 1]);
    }
    expect([logger.warn.mock.calls.length, logger.info.mock.calls.length]).toEqual([1, 0]);
  });

  test('takes a password and a database, and its failures never show the password', async () => {
    const { port } = await serve('redis', ['--requirepass', 'p@ss word']);
    const on = (password, database) => open(`redis://:${password}@127.0.0.1:${port}/${database}?timeout=20`);
    expect(await on('p%40ss%20word', 3).cache.save('key', 1)).toBe(true);
    expect(await on('p%40ss%20word', 4).cache.strict.contains('key')).toBe(false);
    expect((await errorOf(on('p%40ss%20word', 99).cache.strict.fetch('key'))).message).toContain('out of range');

    const { cache, logger } = on('hunter2', 3);
    expect(await cache.fetch('key')).toBeUndefined();
    expect(logger.warn.mock.calls[0][1].reason).toContain('WRONGPASS');
    expect(JSON.stringify(logger.warn.mock.calls)).not.toContain('hunter2');
  });

  test('makes another process wait for a computation, and does not keep that process alive', async () => {
    const dsn = `${(await serve('redis')).url}?timeout=20`;
    const script = `
      import { Cache } from 'partita/cache';
      const cache = new Cache(process.argv[1]);
      const value = cache.get('report', () => 'computed by the child');
      await cache.save('asked', true);
      console.log(await value);`;
    const { cache } = open(dsn);
    let child;
    await cache.get('report', async () => {
      const args = ['--import', 'partita/register', '--input-type=module', '-e', script, dsn];
      child = promisify(execFile)(process.execPath, args, { cwd: REPOSITORY });
      await eventually(() => cache.fetch('asked')).toBe(true);
      return 'computed by the parent';
    });
    expect((await child).stdout).toBe('computed by the parent\n');
  });
});

describe.skipIf(!installed.memcached)('Memcached', () => {
  test('refuses a value that is too large without costing other keys', async () => {
    const { cache, logger } = open(`${(await serve('memcached')).url}?timeout=20&retry_after=60`);
    await cache.saveMany(Object.entries({ big: 'old', small: 1 }));
    expect(await cache.save('big', 'x'.repeat(2 ** 21))).toBe(false);
    expect([...(await cache.fetchMany(['big', 'small']))]).toEqual([['small', 1]]);
    expect(logger.warn.mock.calls[0][1].reason).toContain('too large');
  });

  test('says so when it may not list its keys', async () => {
    const { cache } = open(`${(await serve('memcached', ['-X'])).url}?timeout=20`);
    expect((await errorOf(cache.clear())).code).toBe('cache_unsupported');
    expect(await cache.save('key', 1)).toBe(true);
  });
});
