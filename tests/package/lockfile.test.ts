import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../support/project.ts';

// npm leaves out an optional package that it cannot find, and `npm ci` then refuses the file on every platform.
test('the lock file has the native packages of every platform', () => {
  const { packages } = JSON.parse(readFileSync(join(REPOSITORY, 'package-lock.json'), 'utf8'));
  const optional = Object.values<any>(packages).flatMap((entry) => Object.keys(entry.optionalDependencies ?? {}));
  const locked = Object.keys(packages).map((path) => path.split('node_modules/').at(-1));

  expect(optional).not.toEqual([]);
  expect(optional.filter((name) => !locked.includes(name))).toEqual([]);
});
