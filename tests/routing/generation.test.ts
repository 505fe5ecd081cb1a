import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import express from 'express';
import * as fc from 'fast-check';
import { Request, RequestStack } from 'partita/http-foundation';
import { loadRoutes, Router } from 'partita/routing';
import { runInScope } from 'partita/scope';
import { expect, onTestFinished, test, vi } from 'vitest';
import { errorOf } from '../support/project.ts';
import { routerFor } from './support.ts';

const routes = {
  home: { path: '/', defaults: { draft: true } },
  show: { path: '/post/{slug}' },
  page: { path: '/{path<.*>}' },
  shop: { path: '/', host: '{shop}.example.com' },
  about: { path: { en: '/about', fr: '/a-propos', pt_BR: '/sobre' } },
  feed: { path: '/{_locale}/feed' },
};

test('any text survives the way into a URL and back', async () => {
  const { generate, router } = await routerFor({ show: routes.show });
  const slug = fc.string({ unit: 'binary', minLength: 1 }).filter((text) => !/\/|%2F/.test(text));
  const property = fc.property(fc.oneof(slug, fc.stringMatching(/^[.%?#&+ \\a]+$/)), fc.string(), (value, query) => {
    const request = Request.create(generate('show', { slug: value, q: query }));
    expect(router.match(request).parameters.slug).toBe(value);
    expect(request.query.get('q')).toBe(query);
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test('a relative URL leads where the absolute one does', async () => {
  const path = fc.array(fc.constantFrom('a', 'b', 'c:d', ''), { maxLength: 4 }).map((parts) => parts.join('/'));
  const { generateAt } = await routerFor(routes);
  const property = fc.asyncProperty(path, path, async (from, to) => {
    const current = `http://a.test/${from}`;
    const relative = await generateAt(Request.create(current), 'page', { path: to }, 'relative');
    expect(new URL(relative, current).href).toBe(`http://a.test/${to}`);
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

test('no value makes a URL that leads to another site', async () => {
  const { generate } = await routerFor(routes);
  expect(generate('page', { path: '/other.test' })).toBe('/%2Fother.test');
  expect(generate('page', { path: '\\other.test' })).toBe('/%5Cother.test');
  for (const shop of ['other/', 'other#', 'me@other', 'a\nb']) {
    expect((await errorOf(() => generate('shop', { shop }))).code).toBe('invalid_parameter');
  }
});

test('dates, booleans, big numbers, sets and objects with a text are spelled out', async () => {
  const { generate } = await routerFor(routes);
  const at = new Date('2024-02-29T10:00:00Z');
  expect(generate('show', { slug: at })).toBe('/post/2024-02-29T10:00:00.000Z');
  expect(generate('show', { slug: false, id: 2n ** 64n, no: undefined })).toBe('/post/0?id=18446744073709551616');
  expect(generate('home', { tag: new Set(['a']), to: new URL('http://a.test/') })).toBe(
    '/?tag%5B0%5D=a&to=http://a.test/',
  );
});

test('a parameter is left out only when it reads the same as its default', async () => {
  const { generate } = await routerFor(routes);
  expect(generate('home', { draft: 1 })).toBe('/');
  expect(generate('home', { draft: 'only' })).toBe('/?draft=only');
});

test('an entity, a list for a placeholder, NaN and a circular map are refused', async () => {
  class User {
    password = 'secret';
  }
  const circle = {};
  circle.self = circle;
  const { generate } = await routerFor(routes);
  for (const parameters of [
    { slug: ['a'] },
    { slug: Number.NaN },
    { slug: 'a', user: new User() },
    { slug: 'a', circle },
  ]) {
    expect((await errorOf(() => generate('show', parameters))).code).toBe('invalid_parameter');
  }
});

test.each([
  [['shwo'], 'There is no route "shwo". Did you mean "show"'],
  [['show', { slug: undefined }], 'The route "show" (/post/{slug}) needs a value for "slug".'],
  [['show', { slug: 'a/b' }], 'and "a/b" does not. To allow it, write {slug<.+>}.'],
  [['about', { _locale: 'de' }], 'does not exist in the locale "de". Pass one as _locale: en, fr, pt_BR.'],
  [['home', {}, 'absolute'], '"absolute" is not a type of URL. Use one of: path, url, relative, network.'],
])('generate%j says what is wrong', async (given, message) => {
  const { generate } = await routerFor(routes);
  expect((await errorOf(() => generate(...given))).message).toContain(message);
});

test("the locale is the given one, or the request's, or the default", async () => {
  const { generate, generateAt } = await routerFor(routes, { defaultLocale: 'en' });
  const inLocale = (_locale) => Request.create('/', { attributes: { _locale } });
  expect([generate('about'), generate('feed'), generate('about.fr')]).toEqual(['/about', '/en/feed', '/a-propos']);
  expect(generate('about', { _locale: 'pt-BR' })).toBe('/sobre');
  expect(await generateAt(inLocale('fr_CA'), 'about')).toBe('/a-propos');
  expect(await generateAt(inLocale('de'), 'about')).toBe('/about');
  expect(await generateAt(inLocale('de'), 'feed')).toBe('/de/feed');
  expect(await generateAt(inLocale('de'), 'feed', { _locale: 'fr' })).toBe('/fr/feed');
});

test('overlapping requests each get URLs with their own host', async () => {
  const requestStack = new RequestStack();
  const router = new Router(await loadRoutes(routes), { requestStack });
  const origins = Array.from({ length: 20 }, (_, n) => `http://site${n}.test/`);
  const generateLater = () => setImmediate().then(() => router.generate('home', {}, 'url'));
  const urls = origins.map((origin) => runInScope(() => requestStack.run(Request.create(origin), generateLater)));
  expect(await Promise.all(urls)).toEqual(origins);
});

test('under the mount path of an Express app, URLs and redirects keep that path', async () => {
  const { router, generateAt } = await routerFor({ show: routes.show });
  const app = express().use('/blog', async (message, response) => {
    const request = Request.fromNode(message, response);
    response.json([router.match(request).url, await generateAt(request, 'show', { slug: 'b' })]);
  });
  const server = app.listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  expect(await (await fetch(`${origin}/blog/post/a/`)).json()).toEqual([`${origin}/blog/post/a`, '/blog/post/b']);
});

test('a default URI that is no URL is refused', async () => {
  const error = await errorOf(routerFor(routes, { defaultUri: 'example.com' }));
  expect(error).toMatchObject({ code: 'invalid_default_uri', message: expect.stringContaining('"example.com"') });
});

test('an alias gives the URL of its route, and a deprecated one warns once', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { generate } = await routerFor({
    ...routes,
    post: { alias: 'show' },
    article: { alias: 'post', deprecated: { package: 'blog', version: '1.2' } },
  });
  expect(['post', 'article', 'article'].map((name) => generate(name, { slug: 'a' }))).toEqual(Array(3).fill('/post/a'));
  expect(warn.mock.calls).toEqual([
    ['The route name "article" is deprecated since blog 1.2. Use "post".', 'DeprecationWarning'],
  ]);
});
