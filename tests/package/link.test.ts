import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { link } from '../../tools/link.js';
import { createProject } from '../support/project.ts';

test('linked modules keep their identity, their class names and their place, and lazy ones stay lazy', async () => {
  const project = createProject({
    'package.json': '{ "type": "module" }',
    'shop/index.js': `export { Item } from './a/Item.js'; export { Other, later, place } from './b/use.js';`,
    'shop/a/Item.js': 'export class Item {}',
    'shop/b/Item.js': 'export class Item {}',
    'shop/b/later.js': `console.log('loaded'); export { Item } from '../a/Item.js';`,
    'shop/b/use.js': `
      export { Item as Other } from './Item.js';
      export const later = () => import('./later.js');
      export const place = [import.meta.dirname, import.meta.filename, import.meta.url];`,
    'main.js': `
      import { Item, later, Other, place } from './shop/index.js';
      import { Item as Direct } from './shop/a/Item.js';
      console.log(Item.name, Other.name, Item === Direct, Item === Other, ...place);
      console.log((await later()).Item === Item);`,
  });
  const run = () => String(execFileSync(process.execPath, [project.path('main.js')]));
  const before = run();
  await link(project.path('shop'));

  expect(before).toMatch(/^Item Item true false .*\nloaded\ntrue\n$/);
  expect(run()).toBe(before);
  expect(readFileSync(project.path('shop/a/Item.js'), 'utf8')).toContain(`from '../linked.js'`);
});

test('a wildcard export stops the build, since it would be lost', async () => {
  const project = createProject({ 'index.js': `export * from './a.js';`, 'a.js': 'export const a = 1;' });
  await expect(link(project.dir)).rejects.toThrow(/index\.js has a default or a wildcard export/);
});
