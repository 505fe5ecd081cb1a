import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findLayerViolation } from '../../tools/lint/layers.js';
import { REPOSITORY } from '../support/project.ts';

const violation = (file, specifier) => findLayerViolation(join(REPOSITORY, file), specifier);

test.each([
  ['src/routing/loader/a.ts', '../Router.ts'],
  ['src/routing/a.ts', '../config/index.ts'],
  ['bundles/BlogBundle/Entity/a.ts', 'partita/orm'],
  ['web/app.ts', '../app/AppKernel.ts'],
])('%s may import %s', (file, specifier) => {
  expect(violation(file, specifier)).toBeUndefined();
});

test.each([
  ['src/config/a.ts', '../routing/index.ts', 'listed before it'],
  ['src/routing/a.ts', '../config/locations.ts', 'through its index.ts'],
  ['src/routing/a.ts', '../../bundles/BlogBundle/index.ts', 'knows no bundle'],
  ['src/routing/a.ts', 'partita/config', 'relative path'],
  ['bundles/BlogBundle/a.ts', '../../src/orm/index.ts', 'entry points'],
  ['bundles/BlogBundle/a.ts', 'partita/user-bundle', 'no feature bundle'],
  ['app/a.ts', '../bundles/BlogBundle/index.ts', 'entry points'],
])('%s may not import %s', (file, specifier, reason) => {
  expect(violation(file, specifier)).toContain(reason);
});
