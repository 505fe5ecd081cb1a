import * as fc from 'fast-check';
import { FragmentUrls } from 'partita/http-cache';
import { JsonResponse, Request, Response } from 'partita/http-foundation';
import { describe, expect, test } from 'vitest';
import { bodies, useSite } from './site.ts';

const MINUTE = 'public, max-age=60';
const SCRIPTED = `'App\\\\Controller\\\\Scripted::answer'`;

const controller = (page, attributes = '', query = '{}') =>
  `controller(${SCRIPTED}, {path: '${page.url.slice(1)}', ${attributes}}, ${query})`;
const esi = (page, options = '{}') => `{{ render_esi(${controller(page)}, ${options}) }}`;

/** What holds wherever the application fills the fragments in itself. */
function testAssembly(site) {
  test('a fragment gets typed attributes, its query and the locale', async () => {
    const part = site.page(
      ({ attributes, query, locale }) => new Response(JSON.stringify([attributes.get('n'), query.get('q'), locale])),
    );
    const page = site.template(`<{{ render_esi(${controller(part, 'n: [1, true]', "{q: 'a&é'}")}) }}>`, MINUTE);
    const { script } = page;
    page.script = (request) => ((request.locale = 'fr'), script());
    expect((await page.get()).text).toBe('<[[1,true],"a&é","fr"]>');
  });

  test('a page lives no longer than its fragments, and loses its validators', async () => {
    const part = site.counter('public, max-age=5, s-maxage=20', { vary: 'X-A' });
    const { headers } = await site.template(esi(part), MINUTE, {}, { etag: '"a"' }).get();
    expect(headers).toMatchObject({ 'cache-control': 'max-age=5, public, s-maxage=20', vary: 'X-A' });
    expect(headers).not.toHaveProperty('etag');
  });

  test('a private fragment makes the whole page private', async () => {
    const { headers } = await site.template(esi(site.counter('private, max-age=9')), MINUTE).get();
    expect(headers['cache-control']).toBe('max-age=9, must-revalidate, private');
  });

  test('a failing fragment fails the page, unless it has an alt or is ignored', async () => {
    const [broken, spare] = [site.counter(MINUTE, {}, 404), site.counter(MINUTE)];
    expect(await site.template(esi(broken), MINUTE).get()).toMatchObject({
      status: 500,
      text: expect.stringContaining('answered 404'),
    });
    const page = site.template(
      `${esi(broken, `{alt: '${spare.url}'}`)}[${esi(broken, '{ignore_errors: true}')}]`,
      MINUTE,
    );
    expect(await page.get()).toMatchObject({ text: '1[]', headers: { 'cache-control': 'no-cache, private' } });
  });

  test.each([
    [`render_esi(controller('A::b', {at: date()}))`, 'cannot travel in a URL'],
    [`render_esi('http://other/x')`, 'not a URL of this application'],
    [`render_esi('/x', {ignore_error: true})`, 'Did you mean'],
  ])('%s is refused', async (call, text) => {
    expect(await site.template(`{{ ${call} }}`, MINUTE).get()).toMatchObject({
      status: 500,
      text: expect.stringContaining(text),
    });
  });
}

describe('behind the gateway', () => {
  const site = useSite({ http_cache: { enabled: true } });
  testAssembly(site);

  test('a page and its nested fragments each have their own lifetime', async () => {
    const inner = site.counter('public, max-age=10');
    const outer = site.template(`({{ render_esi('${inner.url}') }})`, MINUTE);
    const page = site.template(`${esi(outer)} ${esi(site.counter())}`, MINUTE);
    expect(await bodies(page, {}, {})).toBe('(1) 1 (1) 2');
    site.wait(10);
    const last = await page.get();
    expect([last.text, page.calls.length, outer.calls.length]).toEqual(['(2) 3', 1, 1]);
    expect(last.headers['fragment-cache-status']).toMatch(
      /Scripted::answer"; hit; ttl=50, "\/p\d+"; fwd=uri-miss; stored/,
    );
  });

  test('a stale fragment is refreshed after the response', async () => {
    const page = site.template(esi(site.counter('public, max-age=1, stale-while-revalidate=9')), MINUTE);
    await page.get();
    site.wait(2);
    expect(await bodies(page, {}, {})).toBe('1 2');
  });

  test('interleaved visitors of one shared page each see their own session', async () => {
    const login = site.page(({ session, query }) => (session.set('user', query.get('user')), new Response()));
    const greeting = site.page(async ({ session }) =>
      new Response(await session.get('user', 'nobody')).setSharedMaxAge(60),
    );
    const page = site.template(`${esi(greeting)} ${esi(site.counter(MINUTE))}`, MINUTE);
    const cookies = { nobody: '' };
    for (const user of ['ann', 'bo']) {
      cookies[user] = (await site.get(`${login.url}?user=${user}`)).headers['set-cookie'][0].split(';')[0];
    }
    const users = Array.from({ length: 30 }, (_, position) => ['ann', 'bo', 'nobody'][position % 3]);
    const answers = await Promise.all(users.map((user) => page.get({ cookie: cookies[user] })));
    expect(answers.map(({ text }) => text)).toEqual(users.map((user) => `${user} 1`));
    expect(answers.filter(({ headers }) => !headers['cache-control'].includes('private'))).toEqual([]);
    expect(page.calls).toHaveLength(1);
  });

  test('fragments share the session that one of them starts, and its cookie reaches only that visitor', async () => {
    const part = site.page(async ({ session }) => new Response(String(await session.update('n', (n = 0) => n + 1))));
    const page = site.template(esi(part) + esi(part), MINUTE);
    const [first, second] = [await page.get(), await page.get()];
    expect([first.text, second.text]).toEqual(['12', '12']);
    expect(first.headers['set-cookie']).toHaveLength(1);
    expect(second.headers['set-cookie']).not.toEqual(first.headers['set-cookie']);
  });

  test("an ESI tag in users' text stays as it is, even with raw", async () => {
    const secret = site.counter(MINUTE);
    const text = `<esi:include src="${secret.url}" />`;
    const page = site.template(`{{ text|raw }}${esi(site.counter(MINUTE))}`, MINUTE, { text });
    expect(await bodies(page, {}, {})).toBe(`${text}1 ${text}1`);
    expect(secret.calls).toEqual([]);
  });

  test('a page that includes itself is an error', async () => {
    const page = site.template(`{{ render_esi(app.request.pathInfo) }}`, MINUTE);
    expect(await page.get()).toMatchObject({ status: 500, text: expect.stringContaining('includes itself') });
  });

  test('a fragment inside JSON is an error', async () => {
    const template = site.twig.createTemplate(esi(site.counter()), 'a.html.twig');
    const page = site.page(async () => new JsonResponse({ html: await template.render() }));
    expect(await page.get()).toMatchObject({ status: 500, text: expect.stringContaining('Use render()') });
  });

  test('no client can ask for a fragment URL, and render_hinclude says how to allow that', async () => {
    const part = site.counter();
    await site.template(esi(part), MINUTE).get();
    await site.get(part.calls[0].requestUri);
    expect(part.calls).toHaveLength(1);
    expect((await site.template(`{{ render_hinclude(${controller(part)}) }}`, MINUTE).get()).text).toContain(
      'fragments.enabled',
    );
  });
});

describe('without the gateway', () => {
  const site = useSite({ esi: { enabled: true }, trusted_proxies: ['10.0.0.1'], fragments: { path: '/_parts' } });
  const OFFER = { 'surrogate-capability': 'cache="ESI/1.0"' };
  const viaProxy = (page) => page.get(OFFER, { remoteAddress: '10.0.0.1' });
  testAssembly(site);

  test('only a trusted proxy that offers ESI gets tags', async () => {
    const part = site.counter(MINUTE);
    const page = site.template(
      `{{ render_esi('${part.url}?a=1&b="', {alt: '/x', ignore_errors: true}) }}`,
      MINUTE,
      {},
      { etag: '"a"' },
    );
    expect((await page.get(OFFER)).text).toBe('1');
    expect((await page.get({}, { remoteAddress: '10.0.0.1' })).text).toBe('2');
    const { text, headers } = await viaProxy(page);
    expect(text).toBe(`<esi:include src="${part.url}?a=1&amp;b=%22" alt="/x" onerror="continue" />`);
    expect([headers['surrogate-control'], headers.etag]).toEqual(['content="ESI/1.0"', undefined]);
    expect((await viaProxy(part)).headers).not.toHaveProperty('surrogate-control');
  });

  test.each([
    ['private', ''],
    ['max-age=60', ''],
    ['public, no-cache', ''],
    ['public, no-store', ''],
    [MINUTE, "{{ app.session.get('name') }}"],
  ])('a surrogate is told not to store a page with "%s" %s', async (policy, source) => {
    const { headers } = await viaProxy(site.template(`${source}{{ render_esi('/x') }}`, policy));
    expect(headers['surrogate-control']).toBe('content="ESI/1.0", no-store');
  });

  test("the only ESI that a surrogate gets is the template's, whatever users' text holds", async () => {
    const context = {};
    const page = site.template(`{{ text|raw }}{{ render_esi('/x') }}{{ text|raw }}`, MINUTE, context);
    const pieces = fc.array(
      fc.constantFrom('<', '/', '!--', 'esi', 'ESI:', ':', '<esi:include src="/y"/>', '<!--esi '),
    );
    const property = fc.asyncProperty(pieces, async (list) => {
      context.text = list.join('');
      const { text } = await viaProxy(page);
      expect(text.match(/<(\/?esi:|!--esi)[^>]*/gi)).toEqual(['<esi:include src="/x" /']);
    });
    await fc.assert(property, { seed: 9, numRuns: 100 });
  });

  test('a signed URL works in any order of its query, and with nothing else changed', async () => {
    const part = site.counter(MINUTE);
    const page = site.template(`{{ render_hinclude(${controller(part, '', '{a: 1, b: 2}')}) }}`, MINUTE);
    const url = /src="(.*?)"/.exec((await page.get()).text)[1].replace('&amp;', '&');
    const [path] = url.split('?');
    const forged = Buffer.from('{"_controller":"App\\\\Controller\\\\Decorated::show","id":1}').toString('base64url');
    const statusOf = async (target, init) => (await site.get(target, {}, init)).status;

    expect([await statusOf(url), await statusOf(`${path}?b=2&a=1`)]).toEqual([200, 200]);
    for (const changed of [
      path,
      `${url}&c=3`,
      `http://other${url}`,
      url.replace(/(?<=_parts\/)[^/]+/, forged),
      '/_parts/',
      '/_parts/a/é',
    ]) {
      expect(await statusOf(changed), changed).toBe(403);
    }
    expect(await statusOf(url, { method: 'POST' })).toBe(405);
  });

  test('render_hinclude escapes its default text and its attributes', async () => {
    const source = `{% set wait %}<i>Wait</i>{% endset %}{{ render_hinclude('/a', {default: wait}) }}
      {{- render_hinclude('/a', {default: '<i>', id: 'x', attributes: {class: '"'} }) }}`;
    expect((await site.template(source, MINUTE).get()).text).toBe(
      '<hx:include src="/a"><i>Wait</i></hx:include><hx:include class="&quot;" id="x" src="/a">&lt;i&gt;</hx:include>',
    );
  });

  test('@Cache answers 304 by itself, and invalidating does nothing', async () => {
    const { headers } = await site.get('/posts/1');
    expect(headers['cache-tags']).toBe('posts,post-1');
    const answer = await site.get('/posts/1', { 'if-none-match': headers.etag });
    expect(answer).toMatchObject({ status: 304, headers: { 'cache-control': headers['cache-control'] } });
    expect((await site.get('/posts/1', { 'if-modified-since': headers['last-modified'] })).status).toBe(304);
    expect(site.decorated.runs).toBe(1);
    expect(await site.cache.invalidateTags('posts')).toBe(true);
  });

  test('production serves no fragment URLs with a weak secret', async () => {
    const kernel = await site.boot({ environment: 'prod', env: { APP_SECRET: 'short' } });
    expect((await kernel.handle(Request.create('/_parts/a/b'))).status).toBe(500);
    const urls = new FragmentUrls('not-a-secret-but-long', '/_parts', true, false);
    expect(() => urls.read(Request.create('/_parts/a/b'))).toThrow('APP_SECRET');
  });
});
