import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';

it('carries the type of an entity through finders, collections and load(), with what bundles add to it', () => {
  const compiler = join(import.meta.dirname, '../../node_modules/typescript/bin/tsc');
  const project = join(import.meta.dirname, 'fixtures/tsconfig.json');
  const { status, stdout } = spawnSync(process.execPath, [compiler, '--project', project], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
