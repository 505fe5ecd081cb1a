import * as fc from 'fast-check';
import { runCommand } from 'partita/framework-bundle';
import { Cache } from 'partita/http-cache';
import { Response, StreamedResponse } from 'partita/http-foundation';
import { describe, expect, test } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { errorOf } from '../support/project.ts';
import { bodies, hold, settle, useSite } from './site.ts';

const MINUTE = 'public, max-age=60';
const fail = () => Promise.reject(new Error('down'));
const site = useSite({
  http_cache: { enabled: true, purge_token: 'token', max_size: 1000 },
  trusted_hosts: ['^(localhost|other|127.0.0.1)$'],
});

function validated(policy) {
  const page = site.page((request, call) => {
    const response = new Response('', 200, { 'cache-control': policy, 'x-call': call }).setEtag(page.version);
    return response.isNotModified(request)
      ? response
      : Object.assign(response, { content: `${page.version} of ${call}` });
  });
  return Object.assign(page, { version: 'v1' });
}

describe('expiration', () => {
  test('a response is reused, with its age, until its lifetime ends', async () => {
    const page = site.counter('public, max-age=5, s-maxage=60', { connection: 'x-hop', 'x-hop': '1', 'x-kept': '1' });
    expect((await page.get()).trace).toBe('Partita; fwd=uri-miss; stored');
    site.wait(59);
    const hit = await page.get();
    expect(hit).toMatchObject({ text: '1', trace: 'Partita; hit; ttl=1', headers: { age: '59', 'x-kept': '1' } });
    expect(hit.headers).not.toHaveProperty('x-hop');
    site.wait(1);
    expect((await page.get()).text).toBe('2');
  });

  test.each([
    ['Expires', 'public', () => ({ expires: new Date(Date.now() + 10_000).toUTCString() })],
    ['an Age', MINUTE, () => ({ age: '50' })],
    ['an old Date', MINUTE, () => ({ date: new Date(Date.now() - 50_000).toUTCString() })],
  ])('%s counts', async (_, policy, headers) => {
    const page = site.counter(policy, headers());
    await page.get();
    site.wait(9);
    expect((await page.get()).text).toBe('1');
    site.wait(1);
    expect((await page.get()).text).toBe('2');
  });

  test.each([
    [undefined],
    ['max-age=60'],
    ['public'],
    ['public, max-age=soon'],
    ['public, max-age=60, no-store'],
    ['public, max-age=60, no-cache'],
    ['s-maxage=60, private="x-user"'],
    ['public', { expires: '0' }],
    [MINUTE, { vary: '*' }],
    [MINUTE, {}, 206],
  ])('a response with %s %j %s is not reused', async (...response) => {
    expect(await bodies(site.counter(...response), {}, {})).toBe('1 2');
  });

  test('a stream and a large body are not stored, and other bytes and statuses are', async () => {
    const headers = { 'cache-control': MINUTE };
    const streamed = site.page((_, call) => new StreamedResponse([String(call)], 200, headers));
    const large = site.page(() => new Response('é'.repeat(501), 200, headers));
    const bytes = site.page((_, call) => new Response(Buffer.from([0, 48 + call]), 404, headers));
    expect(await bodies(streamed, {}, {})).toBe('1 2');
    await bodies(large, {}, {});
    expect(large.calls).toHaveLength(2);
    expect(await bodies(bytes, {}, {})).toBe('\x001 \x001');
  });

  test('the key covers the scheme, the host, the port and the query', async () => {
    const { url } = site.counter(MINUTE);
    const long = `${url}?${'x'.repeat(5000)}`;
    const urls = [url, `https://localhost${url}`, `http://other${url}`, `http://other:81${url}`, `${url}?a=1`, long];
    for (const round of [urls, urls]) {
      for (const [position, each] of round.entries()) {
        expect((await site.get(each)).text).toBe(String(position + 1));
      }
    }
    expect((await site.get(`http://untrusted${url}`)).status).toBe(400);
  });

  test('each value of a header in Vary has its own response', async () => {
    const page = site.counter(MINUTE, { vary: 'Accept-Language, X-A' });
    const sets = [{ 'accept-language': 'fr' }, { 'x-a': 'fr' }, { 'x-a': '' }, {}];
    expect(await bodies(page, ...sets, ...sets)).toBe('1 2 3 4 1 2 3 4');
  });

  test('a HEAD fills the cache and is answered from it, over HTTP', async () => {
    const page = site.counter(MINUTE);
    const { url } = await site.kernel.listen({ port: 0, host: '127.0.0.1' });
    const head = await rawRequest(url, page.url, { method: 'HEAD' });
    expect(head).toMatchObject({ text: '', headers: { 'content-length': '1' } });
    expect(await rawRequest(url, page.url)).toMatchObject({ text: '1', headers: { age: '0' } });
    expect(await rawRequest(url, page.url, { method: 'HEAD' })).toMatchObject({ text: '', headers: { age: '0' } });
  });
});

describe('privacy', () => {
  test('a response that sets a cookie or used the session is not shared, and says so', async () => {
    const cookie = site.counter(MINUTE, { 'set-cookie': 'a=b' });
    const session = site.page(async (request, call) => {
      await request.session.get('user');
      return new Response(String(call)).setSharedMaxAge(60);
    });
    for (const page of [cookie, session]) {
      expect(await bodies(page, {}, {})).toBe('1 2');
      expect((await page.get()).headers['cache-control']).toContain('private');
    }
  });

  test.each(['authorization', 'cookie'])('a request with %s shares only what is public', async (name) => {
    expect(await bodies(site.counter('s-maxage=60'), { [name]: 'a' }, {}, { [name]: 'a' }, {})).toBe('1 2 3 2');
    expect(await bodies(site.counter(MINUTE), { [name]: 'a' }, {}, { [name]: 'b' })).toBe('1 1 1');
  });

  test('requests that waited for a private response each get their own', async () => {
    const page = site.page((request) => new Response(request.headers.get('x-user')));
    const release = hold(page);
    const answers = ['a', 'b', 'c'].map((user) => page.get({ 'x-user': user }));
    await settle();
    release();
    expect((await Promise.all(answers)).map(({ text }) => text)).toEqual(['a', 'b', 'c']);

    const releaseAgain = hold(page);
    const later = ['d', 'e'].map((user) => page.get({ 'x-user': user }));
    await settle();
    expect(page.calls, 'nobody waits for a URL that has proved private').toHaveLength(5);
    releaseAgain();
    await Promise.all(later);
  });
});

describe('validation', () => {
  test('a 304 from the application renews the stored response and its headers', async () => {
    const page = validated('public, max-age=10');
    await page.get();
    site.wait(11);
    expect(await page.get()).toMatchObject({
      status: 200,
      text: 'v1 of 1',
      headers: { 'x-call': '2' },
      trace: 'Partita; fwd=stale; fwd-status=304; stored',
    });
    expect(await page.get()).toMatchObject({ text: 'v1 of 1', headers: { 'x-call': '2', age: '0' } });
    page.version = 'v2';
    site.wait(11);
    expect(await bodies(page, {}, {})).toBe('v2 of 3 v2 of 3');
  });

  test('no-cache is validated each time, by a main request', async () => {
    const page = validated('public, no-cache');
    const stack = await site.kernel.container.get('request_stack');
    const { script } = page;
    const isMain = [];
    page.script = (request, call) => (isMain.push(stack.main === request), script(request, call));
    expect(await bodies(page, {}, {}, {})).toBe('v1 of 1 v1 of 1 v1 of 1');
    expect(isMain).toEqual([true, true, true]);
  });

  test("a client's own validators give a 304, and still fill the cache", async () => {
    const page = validated(MINUTE);
    expect((await page.get({ 'if-none-match': 'W/"v1"' })).status).toBe(304);
    expect(await page.get({ 'if-none-match': '"v0"' })).toMatchObject({ status: 200, text: 'v1 of 1' });
    expect(await page.get({ 'if-none-match': '"v1"' })).toMatchObject({ status: 304, text: '' });
    expect((await page.get({ 'if-match': '"v1"' })).trace).toBe('Partita; fwd=bypass');
  });

  test('a 304 that sets a cookie goes to one client only', async () => {
    const page = validated('public, no-cache');
    await page.get();
    const { script } = page;
    page.script = () => new Response('', 304, { 'set-cookie': 'id=ann' });
    expect(await page.get()).toMatchObject({ text: 'v1 of 1', headers: { 'cache-control': 'no-cache, private' } });
    page.script = script;
    expect((await page.get()).headers).not.toHaveProperty('set-cookie');
  });

  test('a 304 for another version does not renew the stored one', async () => {
    const page = validated('public, no-cache');
    await page.get();
    page.script = ({ headers }) =>
      headers.has('if-none-match') ? new Response('', 304, { etag: '"v2"' }) : new Response('new');
    expect((await page.get()).text).toBe('new');
  });
});

describe('a stale response', () => {
  test('is served while one request without cookies refreshes it', async () => {
    const page = site.counter('public, s-maxage=10, stale-while-revalidate=20');
    await page.get();
    site.wait(15);
    const { url } = await site.kernel.listen({ port: 0, host: '127.0.0.1' });
    const get = async () => (await rawRequest(url, page.url, { headers: { host: 'localhost', cookie: 'a=b' } })).text;
    const release = hold(page);
    expect([await get(), await get()]).toEqual(['1', '1']);
    expect(page.calls.map(({ headers }) => headers.has('cookie'))).toEqual([false, false]);
    release();
    await settle();
    expect(await get()).toBe('2');
    site.wait(30);
    expect(await get()).toBe('3');
  });

  test('stands in for an error, for all who wait, within stale-if-error', async () => {
    const page = site.counter('public, max-age=10, stale-if-error=20', { etag: '"a"' });
    await page.get();
    page.script = fail;
    site.wait(29);
    expect(await Promise.all([page.get(), page.get()])).toMatchObject([{ text: '1' }, { text: '1' }]);
    expect(page.calls).toHaveLength(2);
    site.wait(1);
    expect((await page.get()).status).toBe(500);
  });

  test('outlasts a request whose client leaves, and one of those who waited takes its place', async () => {
    const page = site.counter('public, max-age=10, stale-if-error=20');
    await page.get();
    site.wait(11);
    const leaving = new AbortController();
    page.script = async ({ signal }, call) => {
      await settle();
      if (call === 2) {
        leaving.abort();
        signal.throwIfAborted();
      }
      return fail();
    };
    const answers = await Promise.all([page.get({}, { signal: leaving.signal }), page.get(), page.get(), page.get()]);
    expect(answers.map(({ status }) => status)).toEqual([499, 200, 200, 200]);
    expect(page.calls).toHaveLength(3);
  });

  test('is dropped once the page is gone', async () => {
    const page = site.counter('public, max-age=10, stale-if-error=20');
    await page.get();
    site.wait(11);
    page.script = () => new Response('', 404);
    expect((await page.get()).status).toBe(404);
    page.script = fail;
    expect((await page.get()).status).toBe(500);
  });

  test('is never served with must-revalidate', async () => {
    const page = site.counter('public, max-age=1, must-revalidate, stale-if-error=9, stale-while-revalidate=9', {
      etag: '"a"',
    });
    await page.get();
    site.wait(2);
    page.script = fail;
    expect((await page.get({ 'cache-control': 'max-stale' })).status).toBe(500);
  });
});

describe("a client's directives", () => {
  test('cannot force a reload by default', async () => {
    const sets = [{}, { 'cache-control': 'no-cache' }, { 'cache-control': 'max-age=0' }, { pragma: 'no-cache' }];
    expect(await bodies(site.counter(MINUTE), ...sets)).toBe('1 1 1 1');
  });

  test('no-store, only-if-cached and max-stale count', async () => {
    const page = site.counter(MINUTE, { etag: '"a"' });
    expect((await page.get({ 'cache-control': 'only-if-cached' })).status).toBe(504);
    expect(await bodies(page, { 'cache-control': 'No-Store' }, {}, { 'cache-control': 'only-if-cached' })).toBe(
      '1 2 2',
    );
    site.wait(70);
    expect(await bodies(page, { 'cache-control': 'max-stale="11"' }, { 'cache-control': 'max-stale=9' })).toBe('2 3');
  });

  test('never break a hit, however malformed', async () => {
    const page = site.counter(MINUTE);
    await page.get();
    const words = fc.array(
      fc.constantFrom('max-age', 'max-stale', 'no-store', '=', '"', '\\', ',', ' ', '-1', '9'.repeat(400)),
    );
    const property = fc.asyncProperty(
      words,
      async (list) => (await page.get({ 'cache-control': list.join('') })).text === '1',
    );
    await fc.assert(property, { seed: 9, numRuns: 100 });
  });
});

test('concurrent misses reach the application once for each variant', async () => {
  const page = site.page(async ({ headers }) => {
    await settle();
    return new Response(headers.get('x-a'), 200, { 'cache-control': MINUTE, vary: 'X-A' });
  });
  const values = Array.from({ length: 30 }, (_, position) => String(position % 3));
  const answers = await Promise.all(values.map((value) => page.get({ 'x-a': value })));
  expect(answers.map(({ text }) => text)).toEqual(values);
  expect(page.calls).toHaveLength(3);
  expect(answers[3].trace).toContain('collapsed');
});

describe('invalidation', () => {
  test('an unsafe method ends all variants of its URL, and its Location on the same origin', async () => {
    const [page, target] = [site.counter(MINUTE, { vary: 'X-A' }), site.counter(MINUTE)];
    await bodies(page, {}, { 'x-a': '1' });
    await target.get();
    await site.get(`http://other${target.url}`);
    const { script } = page;
    const post = (status) => {
      const headers = { location: target.url, 'content-location': `http://other${target.url}` };
      page.script = () => ((page.script = script), new Response('', status, headers));
      return page.get({}, { method: 'POST' });
    };
    await post(422);
    expect(await bodies(page, {})).toBe('1');
    await post(303);
    expect(await bodies(page, {}, { 'x-a': '1' })).toBe('5 6');
    expect(await bodies(target, {})).toBe('3');
    expect((await site.get(`http://other${target.url}`)).text).toBe('2');
  });

  test('a tag ends the responses that have it, and clients never see it', async () => {
    const [tagged, other] = [
      site.counter(MINUTE, { 'cache-tags': 'a, b' }),
      site.counter(MINUTE, { 'cache-tags': 'c' }),
    ];
    expect((await tagged.get()).headers).not.toHaveProperty('cache-tags');
    await other.get();
    await site.cache.invalidateTags('b');
    expect([await bodies(tagged, {}, {}), await bodies(other, {})]).toEqual(['2 2', '1']);
  });

  test.each([
    ['a tag', () => site.cache.invalidateTags(['slow'])],
    ['the URL', (page) => site.cache.purge(`http://localhost${page.url}`)],
    ['everything', () => site.cache.clear()],
  ])('a response is not kept when %s is invalidated while it is made', async (_, invalidate) => {
    const page = site.counter(MINUTE, { 'cache-tags': 'slow' });
    const release = hold(page);
    const slow = page.get();
    await settle();
    site.wait(0.001);
    await invalidate(page);
    release();
    await slow;
    expect(await bodies(page, {}, {})).toBe('2 2');
  });

  test('a PURGE needs the token', async () => {
    const page = site.counter(MINUTE, { 'cache-tags': 'purged' });
    const purge = async (url, headers) => (await site.get(url, headers, { method: 'PURGE' })).status;
    await page.get();
    expect([await purge(page.url), await purge(page.url, { authorization: 'Bearer toke' })]).toEqual([403, 403]);
    expect(await bodies(page, {})).toBe('1');
    expect(await purge(page.url, { authorization: 'Bearer token' })).toBe(200);
    expect(await bodies(page, {})).toBe('2');
    await purge('/', { authorization: 'Bearer token', 'cache-tags': 'purged' });
    expect(await bodies(page, {})).toBe('3');
  });

  test('a command removes a URL, a tag or everything', async () => {
    const page = site.counter(MINUTE, { 'cache-tags': 'console' });
    for (const words of ['--tag unrelated', `http://localhost${page.url}`, '--tag console', '']) {
      await page.get();
      await runCommand(site.kernel, `cache:http:clear ${words}`);
    }
    expect(await bodies(page, {})).toBe('4');
    expect((await errorOf(site.cache.purge('/blog'))).message).toContain('absolute URL');
  });
});

describe('@Cache', () => {
  test("joins the class's options and the action's, with tags from the arguments", async () => {
    const { headers } = await site.get('/posts/1');
    expect(headers).toMatchObject({
      'cache-control': 'max-age=5, public, s-maxage=60',
      'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT',
      vary: 'Accept-Language',
    });
    await site.get('/posts/2');
    await site.cache.invalidateTags('post-1');
    expect((await site.get('/posts/1')).trace).toContain('miss');
    expect((await site.get('/posts/2')).trace).toContain('hit');
  });

  test('skips the action when the validators match', async () => {
    await site.get('/posts/3');
    const { runs } = site.decorated;
    site.wait(61);
    expect(await site.get('/posts/3')).toMatchObject({ text: 'post 3', trace: expect.stringContaining('304; stored') });
    expect(site.decorated.runs).toBe(runs);
  });

  test.each(['fail', 'private', 'cookie', 'session'])('leaves a response private after "%s"', async (what) => {
    const { headers, trace } = await site.get(`/posts/4?do=${what}`);
    expect(headers['cache-control']).toContain('private');
    expect(trace).not.toContain('stored');
  });

  test('refuses a mistake at once', () => {
    expect(() => Cache({ smaxage: 5 })(class {})).toThrow('not a cache option');
    expect(() => Cache({ tags: ['a b'] })(class {})).toThrow('cannot be a cache tag');
  });
});
