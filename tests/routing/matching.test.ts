import * as fc from 'fast-check';
import { Request } from 'partita/http-foundation';
import { decodePath } from 'partita/routing';
import { expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';
import { routerFor } from './support.ts';

test('the first route wins over a later one that is more specific, unless that has a priority', async () => {
  const { match } = await routerFor({
    any: { path: '/user/{name}' },
    me: { path: '/user/me' },
    admin: { path: '/user/admin', priority: 1 },
  });
  expect(match('/user/me').parameters._route).toBe('any');
  expect(match('/user/admin').parameters._route).toBe('admin');
});

test('among 1,000 routes, only those near the path are tried', async () => {
  const shapes = (n) => [`/r${n}`, `/r${n}/{id}`, `/{_locale}/r${n}/{rest<.+>}`, `/api/r${n}.{_format?json}`];
  const paths = Array.from({ length: 250 }, (_, n) => shapes(n)).flat();
  const { router } = await routerFor(Object.fromEntries(paths.map((path) => [path, { path }])));
  const tried = (url) => {
    const names = [];
    router.match(Request.create(url), (route) => names.push(route.name));
    return names;
  };
  expect(tried('/r249')).toEqual(['/r249']);
  expect(tried('/r249/7')).toEqual(['/r249/{id}']);
  expect(tried('/en/r249/a/b')).toEqual(['/{_locale}/r249/{rest<.+>}']);
  expect(tried('/api/r249.xml')).toEqual(['/api/r249.{_format?json}']);
  expect(tried('/nowhere')).toEqual([]);
});

test('the index finds the same route as trying each in turn', async () => {
  const patterns = {
    '{}': '[^/]+',
    '{<\\d+>}': '\\d+',
    '{<.+>}': '.+',
    '{<[a/]+>}': '[a/]+',
    'a{}': 'a[^/]+',
    '{}b': '[^/]+b',
    '🍋{}': '🍋[^/]+',
  };
  const segment = fc.constantFrom('a', 'b', 'ab', ...Object.keys(patterns));
  const path = fc.array(fc.constantFrom('a', 'b', 'ab', '1', '🍋a'), { minLength: 1, maxLength: 4 });
  const routes = fc.array(fc.array(segment, { minLength: 1, maxLength: 3 }), { maxLength: 8 });
  const property = fc.asyncProperty(routes, fc.array(path, { minLength: 10 }), async (shapes, paths) => {
    const written = shapes.map((shape) => shape.map((part, at) => part.replace('{', `{v${at}`)).join('/'));
    const { match } = await routerFor(Object.fromEntries(written.map((text, at) => [`r${at}`, { path: text }])));
    for (const url of paths.map((parts) => `/${parts.join('/')}`)) {
      const first = shapes.findIndex((shape) =>
        new RegExp(`^/${shape.map((part) => patterns[part] ?? part).join('/')}$`).test(url),
      );
      const result = match(encodeURI(url), { method: 'POST' });
      expect(result.parameters?._route).toBe(first === -1 ? undefined : `r${first}`);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test('an optional placeholder that may be empty is empty, not its default, when its place is there', async () => {
  const { match } = await routerFor({ raw: { path: '/raw/{path<.*>?index}' }, app: { path: '/{rest<[a-z]*>?x}' } });
  expect(match('/raw').parameters.path).toBe('index');
  expect(match('/raw/').parameters.path).toBe('');
  expect(match('/').parameters.rest).toBe('');
});

test('a path with surplus slashes is never a second address of a route', async () => {
  const { match } = await routerFor({ home: { path: '/' }, folder: { path: '/folder/' } });
  expect(['//', '/folder//', '//folder/'].map((url) => match(`http://a.test${url}`).kind)).toEqual(
    Array(3).fill('not_found'),
  );
});

test.each([
  ['[\\w\\-\\_]+', 'a-b_c', 'a.b'],
  ['[\\w-.]+', 'a-b.c', 'a,b'],
  ['\\pL+', 'мир', 'a1'],
  ['(?P<kind>a|b)(?<n>\\d)', 'a1', 'c1'],
  ['[(]x[)]', '(x)', '?x)'],
  ['\\A\\d+\\z', '12', 'z'],
  ['a\\$', 'a$', 'a'],
  ['\\w+', 'cafe', 'café'],
  [/\d{2}/, '12', '123'],
  [404, '404', '40'],
])('the requirement %s takes %s and not %s', async (requirement, good, bad) => {
  const { match } = await routerFor({ r: { path: '/{value}/{next}', requirements: { value: requirement } } });
  expect(match(`/${encodeURIComponent(good)}/n`).parameters).toEqual({ _route: 'r', value: good, next: 'n' });
  expect(match(`/${encodeURIComponent(bad)}/n`).kind).toBe('not_found');
});

test('with utf8, \\w takes the letters of every script', async () => {
  const { match } = await routerFor({ r: { path: '/{a<\\w+>}/{b<[\\w-]+>}', utf8: true } });
  expect(match('/caf%C3%A9/%D0%BC-1').parameters).toMatchObject({ a: 'café', b: 'м-1' });
});

test('escapes that are not UTF-8 are malformed, and so is a stray percent sign with strictEncoding', async () => {
  const routes = { find: { path: '/find/{term}' } };
  const [lenient, strict] = [await routerFor(routes), await routerFor(routes, { strictEncoding: true })];
  for (const url of ['/find/%FF', '/find/%E0%A4%A', '/find/%C0%AF', '/elsewhere/%ED%A0%80']) {
    expect(lenient.match(url).kind).toBe('malformed');
  }
  expect(lenient.match('/find/%zz%20').parameters.term).toBe('%zz ');
  expect(strict.match('/find/%zz').kind).toBe('malformed');
  expect(strict.match('/find/%25zz').parameters.term).toBe('%zz');
});

test('decodePath gives the text that routes are matched against', () => {
  expect(decodePath('/%61dmin%2Fa+b/%2E%2E/%2561')).toBe('/admin/a+b/../%61');
  expect(decodePath('/%FF')).toBeUndefined();
});

test('a redirect stays on the host of the request', async () => {
  const { match } = await routerFor({ folder: { path: '/{path<.+>}/' } });
  for (const path of ['//other.test', '/\\other.test', '/%2Fother.test', '/@other.test']) {
    expect(new URL(match(`http://site.test${path}`).url).host).toBe('site.test');
  }
});

test('one redirect changes both the scheme and the slash, and uses the port of the new scheme', async () => {
  const { match } = await routerFor({ pay: { path: '/pay/', schemes: 'https' } }, { httpsPort: 8443 });
  expect(match('http://site.test:8080/pay?b=2&a=1').url).toBe('https://site.test:8443/pay/?b=2&a=1');
  expect(match('http://site.test/pay/', { method: 'POST' }).kind).toBe('not_found');
});

test('a change to the parameters of one request does not reach the next', async () => {
  const { match } = await routerFor({ list: { path: '/', defaults: { size: 1, sort: { by: ['date'] } } } });
  const { parameters } = match('/');
  parameters.size = 2;
  parameters.sort.by.push('title');
  expect(match('/').parameters).toEqual({ _route: 'list', size: 1, sort: { by: ['date'] } });
});

test('a localised route matches under its plain name, with its locale', async () => {
  const { match } = await routerFor({ about: { path: { en: '/{_locale}/about', nl: '/{_locale}/over' } } });
  expect(match('/nl/over').parameters).toEqual({ _route: 'about', _locale: 'nl' });
  expect(match('/en/over').kind).toBe('not_found');
});

test("a condition sees the route's parameters, and one that fails names its route", async () => {
  const { match } = await routerFor({
    small: { path: '/n/{n}', condition: "params['n'] < 10 and context.isSecure()" },
    broken: { path: '/broken', condition: 'request.nothing' },
  });
  expect(match('https://a.test/n/9').kind).toBe('found');
  expect(match('https://a.test/n/10').kind).toBe('not_found');
  expect(match('http://a.test/n/9').kind).toBe('not_found');
  const error = await errorOf(() => match('/broken'));
  expect(error).toMatchObject({ code: 'condition_failed', message: expect.stringContaining('"broken"') });
});
