import { Request } from 'partita/http-foundation';
import { clientKeyOf, RateLimiter, RateLimitStore } from 'partita/rate-limiter';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { isInstalled, startServer } from '../cache/ownServer.ts';
import { errorOf } from '../support/project.ts';

const server = isInstalled('redis') ? await startServer('redis') : undefined;
const stores = [];
let names = 0;

function storeAt(dsn, prefix) {
  stores.push(new RateLimitStore(dsn, prefix));
  return stores.at(-1);
}

function setClock(seconds) {
  vi.spyOn(Date, 'now').mockReturnValue(6_000_000_000 + seconds * 1000);
}

async function accepted(limiter, calls, key = 'k') {
  const results = await Promise.all(Array.from({ length: calls }, () => limiter.consume(key)));
  return results.filter(({ isAccepted }) => isAccepted).length;
}

afterEach(() => vi.restoreAllMocks());
afterAll(async () => {
  await Promise.all(stores.map((store) => store[Symbol.asyncDispose]()));
  await server?.stop();
});

describe.each([['memory', 'memory://'], ...(server ? [['Redis', server.url]] : [])])('in %s', (_kind, dsn) => {
  const store = storeAt(dsn);
  const limiterOf = (options) =>
    new RateLimiter({ name: `l${names++}`, limit: 3, interval: '1 minute', ...options }, store);

  test('each key gets its limit, and then a 429 with the wait', async () => {
    const limiter = limiterOf();
    expect(await limiter.consume('a', 2)).toMatchObject({ isAccepted: true, remaining: 1, retryAfter: 0 });
    const refused = await limiter.consume('a', 2);
    expect(refused).toMatchObject({ isAccepted: false, limit: 3, remaining: 1 });
    expect(refused.retryAfter).toBeGreaterThan(50);
    expect(await errorOf(() => refused.ensureAccepted())).toMatchObject({
      status: 429,
      headers: { 'Retry-After': String(refused.retryAfter) },
    });
    expect([await accepted(limiter, 2, 'a'), await accepted(limiter, 3, 'b')]).toEqual([1, 3]);
  });

  test.each(['fixed_window', 'sliding_window'])(
    'parallel calls cannot pass a %s, and it can be reset',
    async (policy) => {
      setClock(0);
      const limiter = limiterOf({ policy });
      expect(await accepted(limiter, 40)).toBe(3);
      await limiter.refund('k');
      expect(await accepted(limiter, 5)).toBe(1);
      await limiter.reset('k');
      expect(await accepted(limiter, 5)).toBe(3);
    },
  );

  test('a refund gives no credit beyond the limit', async () => {
    const limiter = limiterOf();
    await limiter.refund('k', 3);
    expect(await accepted(limiter, 9)).toBe(3);
  });

  test('a sliding window allows no second burst at its edge, and its Retry-After is exact', async () => {
    const limiter = limiterOf({ policy: 'sliding_window', limit: 10 });
    setClock(59);
    expect(await accepted(limiter, 10)).toBe(10);
    let now = 59;
    for (const tokens of [3, 2, 4]) {
      const { isAccepted, retryAfter } = await limiter.consume('k', tokens);
      setClock(now + retryAfter - 1);
      expect([isAccepted, (await limiter.consume('k', tokens)).isAccepted]).toEqual([false, false]);
      setClock((now += retryAfter));
      expect((await limiter.consume('k', tokens)).isAccepted).toBe(true);
    }
  });

  test('no_limit accepts everything', async () => {
    expect(await accepted(limiterOf({ policy: 'no_limit' }), 9)).toBe(9);
  });
});

test('a fixed window starts anew after its interval', async () => {
  const limiter = new RateLimiter({ name: 'a', limit: 2, interval: 90 });
  setClock(0);
  await accepted(limiter, 2);
  setClock(89);
  expect(await limiter.consume('k')).toMatchObject({ isAccepted: false, retryAfter: 1 });
  setClock(90);
  expect(await accepted(limiter, 3)).toBe(2);
});

test.skipIf(!server)('processes share their counts in Redis, and applications do not', async () => {
  const limiterOf = (prefix) =>
    new RateLimiter({ name: 'shared', limit: 5, interval: 60 }, storeAt(server.url, prefix));
  const [first, second, other] = await Promise.all(
    ['shop', 'shop', 'blog'].map((prefix) => accepted(limiterOf(prefix), 10)),
  );
  expect([first + second, other]).toEqual([5, 5]);
});

test.skipIf(!server)('while Redis is down nothing passes, and afterwards it connects again', async () => {
  const limiter = new RateLimiter(
    { name: 'outage', limit: 5, interval: 60 },
    storeAt(`${server.url}?retry_after=0.001`),
  );
  await limiter.consume('k');
  await server.stop();
  await expect(limiter.consume('k')).rejects.toThrow(`cannot count in Redis at 127.0.0.1:${server.port}`);
  await server.start();
  await vi.waitFor(async () => expect((await limiter.consume('k')).isAccepted).toBe(true));
});

test('mistakes are named, and a password in a DSN is not', async () => {
  const create = (options) => () => new RateLimiter({ name: 'api', limit: 1, interval: 1, ...options });
  expect(create({ interval: '1 fortnight' })).toThrow('"1 fortnight" is no interval');
  expect(create({ interval: '30 days' })).toThrow('more than 24 days');
  expect(create({ limit: 0 })).toThrow('The limit of "api"');
  await expect(create({})().consume('k', 2)).rejects.toThrow('1 to 1 whole tokens');
  expect((await errorOf(() => new RateLimitStore('mysql://u:hunter2@db'))).message).not.toContain('hunter2');
});

test.each([
  ['192.0.2.1', '192.0.2.1'],
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['2001:0DB8:0:7:a:b:c:d', '2001:db8:0:7::/64'],
  ['2001:db8::7:0:0:0:1', '2001:db8:0:7::/64'],
  ['::1', '0:0:0:0::/64'],
])('the client %s counts as %s', (remoteAddress, key) => {
  expect(clientKeyOf(Request.create('/', { remoteAddress }))).toBe(key);
});
