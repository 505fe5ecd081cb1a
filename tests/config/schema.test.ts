import { writeFileSync } from 'node:fs';
import {
  CompiledCache,
  dynamic,
  envPlaceholder,
  findFile,
  findFiles,
  mergeConfigs,
  parseYaml,
  validateConfig,
} from 'partita/config';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { createProject } from '../support/project.ts';

const node = z.object({
  label: z.string(),
  get children() {
    return z.array(node).optional();
  },
});

const schema = z.object({
  mode: z.enum(['fast', 'safe']).default('safe'),
  session: z.object({ lifetime: z.int().default(60), hosts: z.array(z.string()).default([]) }),
  mail: z.object({ from: z.string().default('app') }).optional(),
  pools: z.record(z.string(), z.object({ size: dynamic(z.number()).default(1) })).default({}),
  store: z.union([z.string(), z.object({ dsn: z.string() })]).optional(),
  menu: node.optional(),
});

const validate = (...sources) =>
  validateConfig(schema, mergeConfigs(sources.map((source, index) => parseYaml(source, `${index}.yml`))) ?? {}, 'app');

test('sections that are left out or empty get their defaults, and optional ones stay off', () => {
  expect(validate('{}')).toEqual({ mode: 'safe', session: { lifetime: 60, hosts: [] }, pools: {} });
  expect(validate('{ mail: ~, pools: { a: ~ } }')).toMatchObject({ mail: { from: 'app' }, pools: { a: { size: 1 } } });
});

test('maps merge, lists append, and !replace starts afresh', () => {
  const base = 'session: { lifetime: 5, hosts: [a] }';
  expect(validate(base, 'session: { hosts: [b] }', 'session: ~').session).toEqual({ lifetime: 5, hosts: ['a', 'b'] });
  expect(validate(base, 'session: { hosts: !replace [b] }').session).toEqual({ lifetime: 5, hosts: ['b'] });
});

test.each([
  ['session:\n  lifetme: 1', '1.yml:2: app.session: unknown key "lifetme". Did you mean "lifetime"?'],
  ['zebra: 1', '1.yml:1: app: unknown key "zebra". Known keys: mode, session, mail, pools, store, menu.'],
  ['mode: fsat', '1.yml:1: app.mode: expected "fast" or "safe", but got "fsat". Did you mean "fast"?'],
  ['session:\n  hosts:\n    - 1', '1.yml:3: app.session.hosts.1: expected text, but got 1.'],
  ['store: 5', '1.yml:1: app.store: expected text or a map, but got 5.'],
  ['store:\n  dsn: x\n  dns: x', '1.yml:3: app.store: unknown key "dns". Did you mean "dsn"?'],
  ['menu:\n  children: []', 'app.menu.label: this key is required. Set it to text.'],
  ['menu: { label: a, children: [{ label: b, lable: c }] }', 'app.menu.children.0: unknown key "lable"'],
  ['pools: { a: { size: many } }', 'app.pools.a.size: expected a number, but got "many".'],
])('an error in a merged file names that file, the line and the fix (%#)', (source, message) => {
  expect(() => validate('session: { hosts: [a] }', source)).toThrow(message);
});

test('only a dynamic option takes a number from the environment, and only a converted one', () => {
  const size = (expression) =>
    validateConfig(schema, { pools: { a: { size: envPlaceholder(expression) } } }, 'app').pools.a.size;
  expect(size('int:SIZE')).toBe(envPlaceholder('int:SIZE'));
  expect(() => size('SIZE')).toThrow('Convert it: %env(int:NAME)%');
  expect(() => validateConfig(schema, { mode: envPlaceholder('MODE') }, 'app')).toThrow('so it cannot be %env(MODE)%');
});

test('a compiled result is reused, refreshed in debug only, and rebuilt when its file is broken', async () => {
  const project = createProject({ 'source.txt': 'a' });
  let runs = 0;
  const get = (debug) =>
    new CompiledCache(project.path('cache'), debug).get(
      'entry',
      (resources) => (resources.addFile(project.path('source.txt')), ++runs),
    );
  expect([await get(true), await get(true)]).toEqual([1, 1]);
  project.write({ 'source.txt': 'changed' });
  expect([await get(false), await get(true)]).toEqual([1, 2]);
  writeFileSync(project.path('cache/entry.json'), '{"half');
  expect(await get(false)).toBe(3);
});

test('a cache that cannot be written still gives the result, and no name leaves its folder', () => {
  const project = createProject({ blocked: 'a file, not a folder' });
  expect(new CompiledCache(project.path('blocked'), false).getSync('entry', () => 1)).toBe(1);
  const cache = new CompiledCache(project.path('cache/inner'), false);
  cache.getSync('../entry', () => 'inner');
  expect(new CompiledCache(project.path('cache'), false).getSync('entry', () => 'outer')).toBe('outer');
});

test('a path or glob that names TypeScript finds the JavaScript that it was compiled to', () => {
  const project = createProject({
    'dist/A.js': '',
    'dist/A.d.ts': '',
    'dist/B.js': '',
    'dist/B.d.ts': '',
    'dist/asset.js': '',
  });
  expect(findFile(project.path('dist/A.ts'))).toBe(project.path('dist/A.js'));
  expect(findFiles('dist/{A.ts,asset.ts}', project.dir)).toEqual([project.path('dist/A.js')]);
});
