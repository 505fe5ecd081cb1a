import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cache } from 'partita/cache';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { serverUrl } from '../support/servers.ts';
import { isInstalled, startServer } from './ownServer.ts';

const redis = await serverUrl('redis');
const hasMemcached = isInstalled('memcached');
let memcached;
let directory;

beforeAll(async () => {
  directory = mkdtempSync(join(tmpdir(), 'partita-cache-'));
  memcached = hasMemcached ? await startServer('memcached') : undefined;
});

afterAll(async () => {
  await memcached?.stop();
  rmSync(directory, { recursive: true, force: true });
});

const STORES = [
  { name: 'memory', dsn: () => 'memory://', isPresent: true, isShared: false },
  { name: 'filesystem', dsn: () => `file://${directory}`, isPresent: true, isShared: true },
  { name: 'Redis', dsn: () => `${redis}?timeout=20`, isPresent: Boolean(redis), isShared: true },
  { name: 'Memcached', dsn: () => `${memcached.url}?timeout=20`, isPresent: hasMemcached, isShared: true },
  { name: 'chain', dsn: () => `chain(memory:// file://${directory})`, isPresent: true, isShared: true },
];

/** A computation that says when it has started, and ends when it is told to. */
function pending(result) {
  const started = Promise.withResolvers();
  const finished = Promise.withResolvers();
  const compute = async () => {
    started.resolve();
    await finished.promise;
    return result;
  };
  return { compute, started: started.promise, finish: finished.resolve };
}

function skip(seconds) {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => vi.useRealTimers());
}

for (const { name, dsn, isPresent, isShared } of STORES) {
  describe.skipIf(!isPresent)(`The ${name} cache`, () => {
    function open(options = {}) {
      const cache = new Cache(dsn(), { namespace: crypto.randomUUID(), ...options }).strict;
      onTestFinished(async () => {
        await cache.clear();
        await cache[Symbol.asyncDispose]();
      });
      return cache;
    }

    /** Two clients that have only the store in common, as two processes do. Memory has no second client. */
    function openTwo(options = {}) {
      const namespace = crypto.randomUUID();
      const first = open({ namespace, ...options });
      return [first, isShared ? open({ namespace, ...options }) : first];
    }

    test('saves, fetches and deletes, one key or many, and keeps statistics', async () => {
      const cache = open();
      expect(await cache.fetch('a')).toBeUndefined();
      expect(await cache.save('a', 1)).toBe(true);
      await cache.saveMany(Object.entries({ b: null, c: undefined }));
      expect([...(await cache.fetchMany(['c', 'x', 'a', 'b']))]).toEqual([
        ['c', undefined],
        ['a', 1],
        ['b', null],
      ]);
      expect([await cache.contains('c'), await cache.contains('x')]).toEqual([true, false]);
      expect([await cache.delete('a'), await cache.deleteMany(['b', 'x']), await cache.deleteMany([])]).toEqual([
        true,
        true,
        true,
      ]);
      expect(await cache.keys()).toEqual(['c']);
      expect(cache.stats).toEqual({ hits: 3, misses: 2, writes: 3, deletes: 2, errors: 0 });
    });

    test('gives back a copy, with Dates, BigInts and Buffers as they were', async () => {
      const cache = open();
      const make = () => ({
        at: new Date(5),
        big: 2n ** 70n,
        bytes: Buffer.from([0, 255, 13, 10]),
        text: 'é\r\nEND\r\n😀',
      });
      await cache.save('value', make());
      (await cache.fetch('value')).at.setTime(9);
      expect(await cache.fetch('value')).toStrictEqual(make());
    });

    test('takes any text as a key', async () => {
      const cache = open();
      const keys = [
        'a b',
        'a%20b',
        'A B',
        '../x',
        'get x\r\nversion',
        '[a]*?\\',
        '__proto__',
        'ü😀',
        `${'é'.repeat(300)}1`,
        `${'é'.repeat(300)}2`,
      ];
      await cache.saveMany(keys.map((key) => [key, key]));
      expect([...(await cache.fetchMany(keys)).values()]).toEqual(keys);
      expect((await cache.keys()).sort()).toEqual(keys.toSorted());
      expect(await cache.deleteByPrefix('[a]*')).toBe(1);
      expect(await cache.deleteByPrefix('é'.repeat(299))).toBe(2);
    });

    test('ends an entry after its lifetime, or the default one', async () => {
      const cache = open({ defaultTtl: 100 });
      await cache.save('short', 1, 10);
      await cache.save('default', 1);
      await cache.save('year', 1, { ttl: 365 * 86_400, tags: ['t'] });
      await cache.save('forever', 1, Infinity);
      await cache.save('never', 1);
      await cache.save('never', 2, 0);
      skip(11);
      expect((await cache.keys()).sort()).toEqual(['default', 'forever', 'year']);
      skip(100);
      expect((await cache.keys()).sort()).toEqual(['forever', 'year']);
    });

    test('keeps pools and namespaces apart', async () => {
      const [cache, other] = [open(), open()];
      const [a, ab, lookalike] = [
        cache.withNamespace('a'),
        cache.withNamespace('a').withNamespace('b'),
        cache.withNamespace('a/b'),
      ];
      const all = [cache, other, a, ab, lookalike];
      await Promise.all(all.map((each, index) => each.save('key', index)));
      expect([await cache.count(), await a.count()]).toEqual([4, 2]);
      await a.clear();
      expect(await Promise.all(all.map((each) => each.fetch('key')))).toEqual([0, 1, undefined, undefined, 4]);
      await cache.clear();
      expect([await cache.count(), await other.count()]).toEqual([0, 1]);
    });

    test('invalidates by tag across namespaces, and an old entry does not return with the tag', async () => {
      const cache = open();
      await cache.save('one', 1, { tags: ['posts', '__proto__'] });
      await cache.withNamespace('n').save('two', 2, { tags: ['posts'], ttl: 60 });
      await cache.get('three', (item) => item.tags.push('users'));
      await cache.invalidateTags('posts');
      await cache.save('four', 4, { tags: ['posts'] });
      expect([(await cache.keys()).sort(), await cache.count()]).toEqual([['four', 'three'], 2]);
      await cache.invalidateTags(['users', 'unknown']);
      expect(await cache.keys()).toEqual(['four']);
    });

    test('deletes by prefix, suffix, wildcard and regular expression', async () => {
      const cache = open();
      const keys = ['user.1', 'user.2', 'a.html', 'post.1.en', 'post.22.en', 'post.3.fr', 'n7', 'n8', 'users'];
      await cache.saveMany(keys.map((key) => [key, 1]));
      expect(await cache.deleteByPrefix('user.')).toBe(2);
      expect(await cache.deleteBySuffix('.html')).toBe(1);
      expect(await cache.deleteByWildcard('p*.?.en')).toBe(1);
      expect(await cache.deleteByRegExp(/^n\d$/g)).toBe(2);
      expect((await cache.keys()).sort()).toEqual(['post.22.en', 'post.3.fr', 'users']);
    });

    test('computes once under a stampede', async () => {
      const clients = openTwo();
      const compute = vi.fn(() => sleep(20, { n: 1 }));
      const values = await Promise.all(
        Array.from({ length: 20 }, (_, index) => clients[index % 2].get('key', compute)),
      );
      expect(compute).toHaveBeenCalledTimes(1);
      expect(values).toEqual(Array(20).fill({ n: 1 }));
      expect(new Set(values).size).toBe(20);
    });

    test('lets the next caller compute after one has thrown', async () => {
      const [first, second] = openTwo({ maxWait: Infinity });
      await expect(first.get('key', () => Promise.reject(new Error('boom')))).rejects.toThrow('boom');
      expect(await second.get('key', () => 'second')).toBe('second');
    });

    test.each([
      ['deleted', (cache) => cache.delete('key'), undefined],
      ['cleared', (cache) => cache.clear(), undefined],
      ['invalidated by tag', (cache) => cache.invalidateTags('tag'), undefined],
      ['saved', (cache) => cache.save('key', 'new'), 'new'],
    ])('does not keep a result whose key was %s while it was computed', async (_what, interfere, expected) => {
      const [first, second] = openTwo();
      const { compute, started, finish } = pending('old');
      const result = first.get('key', compute, { tags: ['tag'] });
      await started;
      await interfere(second);
      finish();
      expect(await result).toBe('old');
      expect(await first.fetch('key')).toBe(expected);
    });

    test('does not share a result that its computation declines to store', async () => {
      const cache = open();
      const secretOf = (user) =>
        cache.get('page', (item) => {
          item.ttl = 0;
          return sleep(5, user);
        });
      expect(await Promise.all(['a', 'b', 'c'].map(secretOf))).toEqual(['a', 'b', 'c']);
      expect(await cache.contains('page')).toBe(false);
    });

    test('stops waiting for a computation that does not end', async () => {
      const [first, second] = openTwo({ maxWait: 0.02 });
      const { compute, started, finish } = pending('slow');
      const slow = first.get('key', compute);
      await started;
      expect([await first.get('key', () => 'own'), await second.get('key', () => 'own')]).toEqual(['own', 'own']);
      finish();
      expect(await slow).toBe('slow');
    });

    test('lets one of many add a key, and another after it expires', async () => {
      const clients = openTwo();
      const results = await Promise.all(
        Array.from({ length: 10 }, (_, index) => clients[index % 2].add('lock', index, 30)),
      );
      expect(results.filter(Boolean)).toHaveLength(1);
      expect(await clients[0].fetch('lock')).toBe(results.indexOf(true));
      skip(31);
      expect(await clients[1].add('lock', 'next')).toBe(true);
    });

    test('loses no concurrent update, and keeps the expiry of the first', async () => {
      const clients = openTwo();
      const increment = (cache) => cache.update('n', (n = 0) => n + 1, 60);
      const counts = await Promise.all(Array.from({ length: 20 }, (_, index) => increment(clients[index % 2])));
      expect(counts.sort((left, right) => left - right)).toEqual(Array.from({ length: 20 }, (_, index) => index + 1));
      skip(40);
      expect(await increment(clients[0])).toBe(21);
      skip(21);
      expect(await increment(clients[0])).toBe(1);
      await clients[0].update('n', () => undefined);
      expect(await clients[0].contains('n')).toBe(false);
    });
  });
}
