import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { readEntryPoints } from '../../tools/api/entryPoints.ts';
import { findDifferences, findLeftovers } from '../../tools/api/findDifferences.ts';
import { listDeclarations } from '../../tools/api/listDeclarations.ts';
import { createProject, dedent, REPOSITORY } from '../support/project.ts';

describe('the listing of the public API', () => {
  test('has what users can reach, and neither comments, paths, private members nor internal ones', () => {
    const { dir } = createProject({
      'src/shop/index.d.ts': `
        export { Till } from './Till.ts';
        export type { Receipt } from './Receipt.ts';
        export { Wiring } from './Till.ts';`,
      'src/shop/Till.d.ts': `
        import type { Options as TillOptions } from './Receipt.ts';
        /** Takes money. */
        export declare class Till {
            #private;
            private drawer;
            constructor({ currency }?: TillOptions);
            /** @internal */
            wiring: Wiring;
            protected print(): import("./Receipt.ts").Receipt;
            get plan(): Plan;
        }
        export declare class Wiring {}
        /** @internal */
        interface Plan { steps: string[] }`,
      'src/shop/Receipt.d.ts': `
        export interface Options { currency: string }
        export declare class Receipt {
            constructor(total: number);
            total: number;
        }`,
    });
    const names = new Map([
      ['Till', { isType: false }],
      ['Receipt', { isType: true }],
    ]);
    const listing = listDeclarations(dir, [{ specifier: 'partita/shop', file: 'src/shop/index.ts', names }]);
    expect(listing.get('partita/shop').replace(/^\/\/ Not exported.*/m, '// Not exported')).toBe(
      dedent(`
        // Only as a type.
        export class Receipt {
          total: number;
        }

        export class Till {
          constructor(_?: TillOptions);
          protected print(): Receipt;
          get plan(): Plan;
        }

        // Not exported

        interface Options { currency: string }
      `),
    );
  });

  test('leaves out an export that is marked internal', () => {
    const { names } = readEntryPoints().find(({ specifier }) => specifier === 'partita/security');
    expect([names.has('Security'), names.has('FirewallListener')]).toEqual([true, false]);
  });

  test('is compared with the code, and a difference names the declaration and the lines', () => {
    const text = 'export class Till {\n  open(): void;\n  count(): number;\n  close(): void;\n}\n';
    const { dir } = createProject({ 'api/shop.txt': text, 'api/gone.txt': '' });
    expect(findDifferences(dir, { 'api/shop.txt': text })).toEqual([]);

    const expected = { 'api/shop.txt': text.replace('close()', 'shut()'), 'api/new.txt': '' };
    const [changed, added] = findDifferences(dir, expected);
    expect(changed).toMatch(/^api\/shop.txt .*\n@@.*@@ export class Till \{\n.*\n- {2}close\(\).*\n\+ {2}shut\(\)/);
    expect(added).toBe('api/new.txt is missing.');
    expect(findLeftovers(dir, expected)).toEqual(['api/gone.txt']);
  });
});

test('the root entry loads no part that an application may do without', () => {
  const script = `
    import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (console.log(url), next(url, context)) });
    await import('partita');`;
  const options = ['--import', 'partita/register', '--input-type=module', '--eval', script];
  const loaded = execFileSync(process.execPath, options, { cwd: REPOSITORY, encoding: 'utf8' });
  const parts = new Set(loaded.match(/(?<=\/(src|bundles|node_modules)\/)[\w@-]+(?=\/)/g));
  const optional = `cache console dql form http-cache mailer mapping orm profiler rate-limiter security serializer
    testing translation twig validator @mikro-orm class-validator oxc-parser yaml zod`.split(/\s+/);
  expect(parts).toContain('routing');
  expect(optional.filter((part) => parts.has(part))).toEqual([]);
});
