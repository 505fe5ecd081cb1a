import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { Cache } from 'partita/cache';
import { afterEach, expect, test, vi } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

afterEach(() => vi.useRealTimers());

const filesIn = (dir) =>
  readdirSync(dir, { recursive: true })
    .filter((file) => file.endsWith('.cache'))
    .map((file) => join(dir, file));

test('Any supported value comes back equal', async () => {
  const cache = new Cache();
  const key = fc.oneof(fc.constantFrom('$', 'data', '__proto__', 'toJSON'), fc.string());
  const values = fc.anything({ key, withBigInt: true, withDate: true, withMap: true, withSet: true, maxDepth: 3 });
  const property = fc.asyncProperty(values, async (value) => {
    await cache.save('key', value);
    expect(await cache.fetch('key')).toEqual(value);
  });
  await fc.assert(property, {
    seed: 1,
    numRuns: 200,
    examples: [[{ $: 'Date', data: 1 }], [[-0, NaN, '\ud800', new Uint8Array([1])]]],
  });
});

test('A wildcard deletes what the equivalent regular expression matches', async () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  const cache = new Cache();
  const property = fc.asyncProperty(text('a', 'b', '😀', '*', '?'), text('a', 'b', '😀', '*'), async (pattern, key) => {
    await cache.clear();
    await cache.save(key, 1);
    const expected = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`, 'u').test(key);
    expect(await cache.deleteByWildcard(pattern)).toBe(Number(expected));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('A value that would not come back as it is gets refused with its place', async () => {
  class Post {}
  const cache = new Cache();
  const loop = {};
  loop.self = loop;
  expect((await errorOf(cache.save('key', { posts: [new Post()] }))).message).toContain(
    'value.posts[0] is an instance of Post',
  );
  expect((await errorOf(cache.get('key', () => ({ run() {} })))).message).toContain('value.run is a function');
  expect((await errorOf(cache.save('key', loop))).message).toContain('contains itself');
});

test('Bad keys and lifetimes are refused', async () => {
  const cache = new Cache();
  for (const key of ['', undefined, 7, 'x'.repeat(4097), '\ud800']) {
    expect((await errorOf(cache.fetch(key))).code).toBe('invalid_cache_key');
  }
  for (const ttl of [-1, NaN, '60', new Date(), { lifetime: 60 }]) {
    expect((await errorOf(cache.save('key', 1, ttl))).code).toBe('invalid_cache_ttl');
  }
});

test.each([
  ['redsi://:secret@host', 'Did you mean "redis"'],
  ['localhost:6379', 'has no scheme'],
  ['redis://:secret@host?timeot=1', 'Did you mean "timeout"'],
  ['redis://:se/secret@host', 'percent-encode'],
  ['redis://host/one', 'number of a database'],
  ['memcached://me:secret@host', 'takes no user'],
  ['memcached://a,b', 'Name one server'],
  ['memory://?max_items=1.5', 'whole number'],
  ['file://', 'names no folder'],
  ['chain(memory://)', 'two or more'],
])('The DSN %s is refused without showing a password', async (dsn, problem) => {
  const { message } = await errorOf(() => new Cache(dsn));
  expect(message).toContain(problem);
  expect(message).not.toContain('secret');
});

test('Memory drops what was used longest ago, by count and by size', async () => {
  const cache = new Cache('memory://?max_items=2&max_bytes=300');
  await cache.saveMany(Object.entries({ a: 1, b: 2 }));
  await cache.fetch('a');
  await cache.save('c', 3);
  expect((await cache.keys()).sort()).toEqual(['a', 'c']);
  await cache.save('d', 'x'.repeat(270));
  expect(await cache.keys()).toEqual(['d']);
  expect(await cache.save('d', 'x'.repeat(400))).toBe(false);
  expect(await cache.keys()).toEqual([]);
});

test('A chain answers from its near store until the copy ends, and sees its own changes at once', async () => {
  const { dir } = createProject();
  const [chain, far] = [new Cache(`chain(memory:// file://${dir})?copy_ttl=100`), new Cache(`file://${dir}`)];
  await far.save('key', 1);
  await chain.fetch('key');
  await far.save('key', 2);
  expect(await chain.fetch('key')).toBe(1);
  vi.setSystemTime(Date.now() + 101_000);
  expect(await chain.fetch('key')).toBe(2);
  await chain.save('key', 3);
  expect([await chain.fetch('key'), await far.fetch('key')]).toEqual([3, 3]);
});

test('The first stored format stays readable, and a file that is cut short is a miss', async () => {
  const { dir } = createProject();
  const cache = new Cache(`file://${dir}`).strict;
  await cache.save('key', [new Date(5)]);
  const [file] = filesIn(dir);
  const content = '["partita1/app/:key",null]\n0 \nm[{"$":"Date","data":5}]';
  expect(readFileSync(file, 'utf8')).toBe(content);
  for (let length = 0; length < content.length; length += 3) {
    writeFileSync(file, content.slice(0, length));
    expect(await cache.get('key', () => length)).toBe(length);
  }
});

test('Pruning removes expired files and no others', async () => {
  const project = createProject({ 'ab/notes.txt': 'mine' });
  const cache = new Cache(`file://${project.dir}`);
  await cache.save('old', 1, 10);
  await cache.save('new', 1, 100);
  vi.setSystemTime(Date.now() + 11_000);
  await cache.prune();
  expect(filesIn(project.dir)).toHaveLength(1);
  expect([await cache.fetch('new'), readFileSync(project.path('ab/notes.txt'), 'utf8')]).toEqual([1, 'mine']);
});

test('A folder that cannot be written costs a log line', async () => {
  const logger = { warn: vi.fn(), info: vi.fn() };
  const cache = new Cache(`file://${createProject({ taken: 'a file' }).path('taken')}`, { logger });
  expect(await cache.get('key', () => 1)).toBe(1);
  expect(logger.warn.mock.calls).toEqual([
    [expect.any(String), expect.objectContaining({ reason: expect.stringContaining('ENOTDIR') })],
  ]);
});

test('A computation that outlives its lease, as in a process that died, is taken over', async () => {
  const { dir } = createProject();
  const [dead, alive] = [new Cache(`file://${dir}`), new Cache(`file://${dir}`)];
  const { promise, resolve } = Promise.withResolvers();
  const late = dead.get('key', () => promise);
  await expect.poll(() => filesIn(dir), { interval: 5, timeout: 10_000 }).toHaveLength(1);
  vi.setSystemTime(Date.now() + 11_000);
  expect(await alive.get('key', () => 'taken over')).toBe('taken over');
  resolve('late');
  await late;
  expect(await alive.fetch('key')).toBe('taken over');
});
