import { Request, Response } from 'partita/http-foundation';
import { expect, test } from 'vitest';
import { bodies, hold, useSite } from './site.ts';

const site = useSite({
  cache: { pools: { pages: 'file://' } },
  http_cache: {
    enabled: true,
    pool: 'pages',
    local_ttl: 30,
    default_ttl: 10,
    private_headers: ['X-Api-Key'],
    allow_reload: true,
    allow_revalidate: true,
    max_wait: 0.02,
    trace: false,
  },
});

test('default_ttl serves a response that states no lifetime, and leaves its headers private', async () => {
  const page = site.counter();
  expect(await bodies(page, {}, { cookie: 'a=b' })).toBe('1 1');
  expect(await page.get()).toMatchObject({ trace: undefined, headers: { 'cache-control': 'no-cache, private' } });
  site.wait(10);
  expect(await bodies(page, {})).toBe('2');
  expect(await bodies(site.counter('public'), {}, {})).toBe('1 1');
});

test('default_ttl does not cover private responses, errors, redirects or the session', async () => {
  const session = site.page(async ({ session }, call) => (await session.get('a'), new Response(String(call))));
  for (const page of [
    site.counter('private'),
    site.counter(undefined, {}, 404),
    site.counter(undefined, {}, 302),
    session,
  ]) {
    expect(await bodies(page, {}, {})).toBe('1 2');
  }
});

test.each(['x-api-key', 'authorization'])(
  'default_ttl neither stores nor serves for a request with %s',
  async (name) => {
    expect(await bodies(site.counter(), { [name]: 'a' }, {}, { [name]: 'a' }, {})).toBe('1 2 3 2');
  },
);

test('a client can reload, and bound the age', async () => {
  const page = site.counter('public, max-age=60');
  const asking = (...policies) => bodies(page, ...policies.map((policy) => ({ 'cache-control': policy })));
  expect(await asking('', 'no-cache', '', 'max-age=0')).toBe('1 2 2 3');
  expect(await bodies(page, { pragma: 'no-cache' })).toBe('4');
  site.wait(20);
  expect(await asking('max-age=30', 'min-fresh=30', 'min-fresh=50')).toBe('4 4 5');
});

test('nobody waits for longer than max_wait', async () => {
  const page = site.counter('public, max-age=60');
  const { script } = page;
  const release = hold(page);
  const stuck = page.get();
  await expect.poll(() => page.calls.length, { interval: 2 }).toBe(1);
  page.script = script;
  expect((await page.get()).text).toBe('2');
  release();
  await stuck;
});

test('a PURGE is refused when no token is set', async () => {
  expect((await site.get('/', { authorization: 'Bearer ' }, { method: 'PURGE' })).status).toBe(403);
});

test("another process shares the pool, and only a local copy outlasts that process's invalidation", async () => {
  const page = site.counter('public, max-age=60', { 'cache-tags': 'shared' });
  const other = await site.boot();
  expect(await bodies(page, {}, {})).toBe('1 1');
  expect(await (await other.handle(Request.create(page.url))).text()).toBe('1');
  await (await other.container.get('http_cache')).invalidateTags('shared');
  expect(await bodies(page, {})).toBe('1');
  await site.cache.invalidateTags('unrelated');
  expect(await bodies(page, {}, {})).toBe('2 2');
  await site.cache.purge(`http://localhost${page.url}`);
  expect(await bodies(page, {})).toBe('3');
});
