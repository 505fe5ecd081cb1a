import { execFileSync } from 'node:child_process';
import { symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../runtime/compile.js';
import { createProject } from '../support/project.ts';

test('compiled TypeScript is used again only for the same content, and keeps its source map', () => {
  const project = createProject();
  const runWith = (word, encoding = 'utf8') => {
    const source = `\uFEFFinterface Gone {}\r\n\r\nconsole.log('${word}', /:(\\d+):/.exec(new Error().stack!)![1]);`;
    project.write({ 'main.ts': Buffer.from(source, encoding) });
    utimesSync(project.path('main.ts'), 1, 1);
    return String(execFileSync(process.execPath, ['--import', 'partita/register', 'main.ts'], { cwd: project.dir }));
  };
  expect([runWith('one'), runWith('one'), runWith('two'), runWith('thé', 'utf16le')]).toEqual([
    'one 3\n',
    'one 3\n',
    'two 3\n',
    'thé 3\n',
  ]);
});

test('"using" works, and a checkout runs its sources, on any supported Node', () => {
  const project = createProject({
    'main.ts': `
      using resource = { [Symbol.dispose]: () => console.log('disposed') };
      console.log(import.meta.resolve('partita/scope').split('/').slice(-3).join('/'));
    `,
  });
  const output = execFileSync(process.execPath, ['--import', 'partita/register', 'main.ts'], { cwd: project.dir });
  expect(String(output)).toBe('src/scope/index.ts\ndisposed\n');
});

test('a file in a legacy encoding is refused with the line, and not read with its accents lost', () => {
  const project = createProject({ 'main.ts': Buffer.from("\nconsole.log('thé');", 'latin1') });
  expect(() => compile(project.path('main.ts'))).toThrow(/main\.ts:2:16: .*Save the file as UTF-8/);
});

test('in a folder that is known already, a link is still its target and a missing file is still not found', () => {
  const project = createProject({
    'lib/first.ts': '',
    'elsewhere/real.ts': 'export class Real {}',
    'main.ts': `
      await import('./lib/first.ts');
      const [linked, real] = [await import('./lib/link.ts'), await import('./elsewhere/real.ts')];
      console.log(linked.Real === real.Real, await import('./lib/missing.ts').catch((error) => error.code));`,
  });
  symlinkSync(project.path('elsewhere/real.ts'), project.path('lib/link.ts'));
  const output = execFileSync(process.execPath, ['--import', 'partita/register', 'main.ts'], { cwd: project.dir });
  expect(String(output)).toBe('true ERR_MODULE_NOT_FOUND\n');
});
