import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject, REPOSITORY } from '../support/project.ts';

test('the type of the input is inferred from the definition', () => {
  const project = createProject({
    'tsconfig.json': JSON.stringify({
      extends: join(REPOSITORY, 'tsconfig.json'),
      compilerOptions: { types: [] },
      include: ['check.ts'],
    }),
    'check.ts': `
      import { defineCommand, type InputOf } from '../../../src/console/input/CommandDefinition.ts';

      class Import {
        static readonly definition = defineCommand({
          name: 'import',
          arguments: { file: { required: true }, sheet: {}, ids: { type: 'integer', list: true } },
          options: {
            dryRun: { type: 'boolean' },
            colour: { type: 'boolean', negatable: true },
            limit: { type: 'integer', default: 0 },
            ratio: { type: 'number' },
            format: { choices: ['txt', 'json'], default: 'txt' },
          },
        });
      }
      type Expected = {
        file: string;
        sheet: string | undefined;
        ids: number[];
        dryRun: boolean;
        colour: boolean | undefined;
        limit: number;
        ratio: number | undefined;
        format: 'txt' | 'json';
      };
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      export const same: Same<InputOf<typeof Import>, Expected> = true;
      // @ts-expect-error
      export type Unknown = InputOf<typeof Import>['typo'];
    `,
  });
  const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', project.dir], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
