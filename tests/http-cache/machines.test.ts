import { setTimeout as sleep } from 'node:timers/promises';
import { Request, Response } from 'partita/http-foundation';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { isInstalled, startServer } from '../cache/ownServer.ts';
import { bodies, hold, useSite } from './site.ts';

const redis = isInstalled('redis') ? await startServer('redis') : undefined;
afterAll(() => redis?.stop());

describe.runIf(redis)('two gateways on one Redis', () => {
  const site = useSite({ cache: { app: redis?.url }, http_cache: { enabled: true, max_wait: 0.5 } });

  /** A second kernel with the same actions, and nothing else in common but Redis. */
  async function bootOther() {
    const kernel = await site.boot();
    (await kernel.container.get('App\\Controller\\Scripted')).scripts = site.scripts;
    const send = (url, init) => kernel.handle(Request.create(url, init));
    return { send, cache: await kernel.container.get('http_cache') };
  }

  test('what one has stored, the other serves, byte for byte and by variant', async () => {
    const other = await bootOther();
    const page = site.page(
      ({ headers }, call) =>
        new Response(Buffer.from([0xff, 0, call, headers.get('x-size').length]), 200, {
          'cache-control': 's-maxage=60',
          vary: 'X-Size',
        }),
    );
    await bodies(page, { 'x-size': 's' }, { 'x-size': 'xl' });
    const bytesFor = async (size) => [
      ...(await (await other.send(page.url, { headers: { 'x-size': size } })).buffer()),
    ];
    expect(await bytesFor('s')).toEqual([0xff, 0, 1, 1]);
    expect(await bytesFor('xl')).toEqual([0xff, 0, 2, 2]);
    expect(page.calls).toHaveLength(2);
  });

  test('a tag, a purge, a clear or a POST on one ends the response on the other', async () => {
    const other = await bootOther();
    const page = site.counter('s-maxage=60', { 'cache-tags': 'posts' });
    const seen = [await bodies(page, {}, {})];
    for (const invalidate of [
      () => other.cache.invalidateTags(['posts']),
      () => other.cache.purge(`http://localhost${page.url}`),
      () => other.cache.clear(),
      () => other.send(page.url, { method: 'POST' }),
    ]) {
      await invalidate();
      site.wait(1);
      seen.push(await bodies(page, {}, {}));
    }
    expect(seen).toEqual(['1 1', '2 2', '3 3', '4 4', '6 6']);
  });

  test('a response that one is making while the other invalidates it is not stored', async () => {
    const other = await bootOther();
    const page = site.counter('s-maxage=60', { 'cache-tags': 'drafts' });
    const release = hold(page);
    const first = page.get();
    await expect.poll(() => page.calls.length).toBe(1);
    site.wait(1);
    await other.cache.invalidateTags(['drafts']);
    release();
    await first;
    site.wait(1);
    expect(await bodies(page, {}, {})).toBe('2 2');
  });

  describe('concurrent misses on both', () => {
    let other;
    beforeAll(async () => void (other = await bootOther()));
    const otherText = async (page) => (await other.send(page.url)).text();

    /** A page that each gateway has stored once, and that has expired. The first gateway is making it again. */
    async function whileMaking(policy) {
      const page = site.counter(policy);
      await otherText(page);
      site.wait(100);
      await page.get();
      site.wait(15);
      const { script } = page;
      const release = hold(page);
      const first = page.get();
      await expect.poll(() => page.calls.length, { interval: 2 }).toBe(3);
      page.script = script;
      return { page, first, release };
    }

    test.each([
      ['s-maxage=10', ['3', '3']],
      ['s-maxage=10, stale-while-revalidate=20', ['2', '2']],
    ])('reach the application once with %s', async (policy, texts) => {
      const { page, first, release } = await whileMaking(policy);
      const later = Promise.all([otherText(page), otherText(page)]);
      await sleep(50);
      release();
      await first;
      expect([await later, await otherText(page), page.calls.length]).toEqual([texts, '3', 3]);
    });

    test('wait for the other process no longer than max_wait', async () => {
      const { page, first, release } = await whileMaking('s-maxage=10');
      expect(await otherText(page)).toBe('4');
      release();
      await first;
    });

    test('write nothing to the pool for a private URL', async () => {
      const pool = await site.kernel.container.get('cache.app');
      const { writes } = pool.stats;
      await site.counter('private').get();
      expect(pool.stats.writes).toBe(writes);
    });
  });

  test('without Redis every request is a miss, and none fails', async () => {
    const page = site.counter('s-maxage=60');
    expect(await bodies(page, {}, {})).toBe('1 1');
    await redis.stop();
    expect(await bodies(page, {}, {})).toBe('2 3');
  });
});
