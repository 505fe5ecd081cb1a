import * as fc from 'fast-check';
import { ResourceSet } from 'partita/config';
import { loadRoutes } from 'partita/routing';
import { PartitaError } from 'partita/support';
import { describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

function load(files, options = {}) {
  return loadRoutes('routing.yml', { directory: createProject(files).dir, ...options });
}

const pathsOf = ({ routes }) => routes.map(({ name, path }) => `${name} ${path}`);

describe('imports', () => {
  test('add prefixes from the inside out, and their settings win', async () => {
    const table = await load({
      'routing.yml': String.raw`
        api:
          resource: api/routing.yml
          prefix: /api/v{version<\d+>}/
          name_prefix: api_
          host: '{tenant}.example.com'
          schemes: HTTPS
          format: json
          requirements: { id: '\d+' }
      `,
      'api/routing.yaml': `
        posts: { resource: posts.yml, prefix: posts, name_prefix: post_, trailing_slash_on_root: false }
      `,
      'api/posts.yml': `
        list: { path: / }
        show: { path: '/{id}', methods: get|post, format: html }
        view: { alias: show }
      `,
    });
    expect(pathsOf(table)).toEqual(['api_post_list /api/v{version}/posts', 'api_post_show /api/v{version}/posts/{id}']);
    expect(table.routes[1]).toMatchObject({
      methods: ['GET', 'POST'],
      schemes: ['https'],
      defaults: { _format: 'json' },
      requirements: { version: '\\d+', id: '\\d+' },
      variables: ['tenant', 'version', 'id'],
      location: { file: expect.stringMatching(/posts\.yml$/), line: 2 },
    });
    expect(table.aliases).toMatchObject([{ name: 'api_post_view', target: 'api_post_show' }]);
  });

  test('with a prefix and a host for each locale make a route for each', async () => {
    const table = await load({
      'routing.yml': `site: { resource: site.yml, prefix: { en: '', nl: /nl }, host: { en: a.com, nl: a.nl } }`,
      'site.yml': `
        home: { path: / }
        about: { path: { en: /about, nl: /over } }
      `,
    });
    expect(pathsOf(table)).toEqual(['home.en /', 'home.nl /nl/', 'about.en /about', 'about.nl /nl/over']);
    expect(table.routes[3]).toMatchObject({ host: 'a.nl', canonicalName: 'about', defaults: { _locale: 'nl' } });
  });

  test('read the YAML and TypeScript files of a glob by name, but not the importing file or excluded ones', async () => {
    const files = {
      'routing.yml': `all: { resource: '**/*.{yml,ts}', exclude: [drafts, '**/*_old.yml'] }`,
      'b.ts': `export default ({ environment }) => ({ b: { path: '/' + environment } });`,
      'helper.ts': `export const prefix = '/x';`,
      'a.yml': `10: { path: /ten }\n2: { path: /two }`,
      'a_old.yml': 'old: { path: /old }',
      'drafts/c.yml': 'c: { path: /c }',
      'empty.yml': '# nothing yet',
    };
    expect(pathsOf(await load(files, { environment: 'dev' }))).toEqual(['10 /ten', '2 /two', 'b /dev']);
  });

  test('are stale once a file appears in an imported folder', async () => {
    const project = createProject({ 'routes/a.yml': 'a: { path: /a }' });
    const resources = new ResourceSet();
    await loadRoutes('routes', { directory: project.dir, resources });
    expect(ResourceSet.isFresh(resources.toJSON())).toBe(true);
    project.write({ 'routes/b.yml': 'b: { path: /b }' });
    expect(ResourceSet.isFresh(resources.toJSON())).toBe(false);
  });

  test('in a circle are refused, and the circle is printed', async () => {
    const error = await errorOf(
      load({ 'routing.yml': 'a: { resource: a.yml }', 'a.yml': 'b: { resource: routing.yml }' }),
    );
    expect(error.code).toBe('circular_import');
    expect(error.message).toMatch(/routing\.yml -> .*a\.yml -> .*routing\.yml/);
  });
});

test('a file in UTF-16 with CRLF reads like a clean one', async () => {
  const text = '\uFEFFcafe:\r\n  path: /café\r\n';
  expect(pathsOf(await load({ 'routing.yml': Buffer.from(text, 'utf16le') }))).toEqual(['cafe /café']);
});

test.each([
  ['a:\n  pattern: /a', 2, 'has the old key "pattern". Use "path"'],
  ['a:\n  path: /a\n  requirements:\n    _method: GET', 4, 'Use "methods"'],
  ['a:\n  path: /a\n  methdos: GET', 3, 'Did you mean "methods"?'],
  ['a:\n  path: /a\n  methods: GET POST', 3, 'expected names such as GET'],
  ['a:\n  controller: x', 2, 'a.path: this key is required'],
  ['a: /a', 1, "must be a map. Write a: { path: '/a'"],
  ['- path: /a', 1, 'Routes are a map from names to routes'],
  ['a: { path: /a, resource: other.yml }', 1, 'has both "path" and "resource"'],
  ['a: { path: /a, controller: x, defaults: { _controller: y } }', 1, 'both "controller" and the default'],
  ['a:\n  prefix: /a\n  resource: missing.yml', 3, 'missing.yml does not exist'],
  ["a: { resource: '@BlogBundle/routing.yml' }", 1, 'Only an application with bundles'],
  ['a: { resource: other.yml, type: attribute }', 1, 'Remove "type"'],
  ['a: { resource: other.yml }\nother: { path: /b }', 2, 'is already taken at'],
  ['a: { path: { en: /a } }\nb: { path: /b }\na.en: { path: /c }', 3, 'is already taken at'],
  ['a: { alias: hmoe }\nhome: { path: / }', 1, 'Did you mean "home"?'],
  ['a: { alias: b }\nb: { alias: a }', 1, 'a -> b -> a'],
  ["a: { path: '/{id<[0-9>}' }", 1, 'not a valid JavaScript regular expression'],
  ["a: { path: '/{id<a)(b>}' }", 1, 'not a valid JavaScript regular expression'],
  ["a: { path: '/{id<[[:alpha:]]+>}' }", 1, 'no POSIX classes'],
  ["a: { path: '/{id<^$>}' }", 1, 'empty requirement for "id"'],
  ["a: { path: '/{id<d+>}' }", 1, String.raw`lost a backslash. In a TypeScript string, write \\d+`],
  ["a: { path: '/{slug}', requirements: { slgu: a } }", 1, 'Did you mean "slug"?'],
  ["a: { path: '/{id}/{id}' }", 1, 'has the placeholder {id} twice'],
  ["a: { path: '/{1st}' }", 1, 'Start its name with a letter'],
  ["a: { path: '/{post-id}' }", 1, 'broken placeholder'],
  ["a: { path: '/{_controller}' }", 1, 'a name that a URL must not set'],
  ["a: { path: '/post/:id' }", 1, 'A placeholder is written {id}'],
  ["a: { path: '/find?q={q}' }", 1, 'has a query string'],
  ["a: { path: /, host: 'example.com:8000' }", 1, 'no scheme, port or path'],
  ["a: { path: /, condition: 'request.method ==' }", 1, 'has an invalid condition'],
  ["a: { path: /, condition: 'reqest.isSecure' }", 1, 'Did you mean "request"?'],
  ["a: { path: /, condition: 'request.getMethod() == 1' }", 1, 'Write request.method.'],
])('%j is refused at line %i: %s', async (text, line, message) => {
  const error = await errorOf(load({ 'routing.yml': text, 'other.yml': 'other: { path: /other }' }));
  expect(error.message).toContain(message);
  expect(error.message).toContain(`routing.yml:${line}:`);
});

test('a locale that an import has no prefix for is refused', async () => {
  const files = { 'routing.yml': 'a: { resource: a.yml, prefix: { en: /en } }', 'a.yml': 'b: { path: { nl: /b } }' };
  expect((await errorOf(load(files))).message).toContain('has the locale "nl", but a prefix only for en');
});

test('a default that JSON would lose is refused', async () => {
  const error = await errorOf(loadRoutes({ a: { path: '/', defaults: { since: new Date() } } }));
  expect(error.message).toContain('gives "since" a value that cannot be cached');
});

test('any path either loads or is refused with an error of ours', async () => {
  const pieces = fc.constantFrom(...'{ } { } < > ? ! / . a b \\ ( ) [ ] * | $ é {a} {b<'.split(' '));
  const property = fc.asyncProperty(fc.array(pieces, { maxLength: 10 }), async (parts) => {
    const outcome = await loadRoutes({ r: { path: parts.join('') } }).catch((error) => error);
    expect(outcome instanceof PartitaError || outcome.routes[0].path.startsWith('/')).toBe(true);
  });
  await fc.assert(property, { seed: 11, numRuns: 300 });
});
