import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { createOutsideFolder, readJson, run } from '../support/package.ts';
import { REPOSITORY, writeFiles } from '../support/project.ts';

const { dir, remove } = createOutsideFolder();
const BINARY = join(REPOSITORY, 'bin/partita.js');
const partita = (...words) => run(dir, ['node', BINARY, ...words]);
afterAll(remove);

writeFiles(dir, { 'partita.tgz': '', 'taken/notes.txt': 'mine', 'other/package.json': '{}' });

describe('partita new', () => {
  test('writes a project with a valid name, secrets of its own and a console that can be run', async () => {
    const { stdout } = await partita('new', "Zoë's Café", '--from', 'partita.tgz', '--no-install');
    const path = (file) => join(dir, "Zoë's Café", file);
    expect(stdout).toContain(`Zoë'\\''s Café'`);
    expect(readJson(path('package.json'))).toMatchObject({
      name: 'zoe-s-cafe',
      dependencies: { node: expect.stringMatching(/^\^24\./), partita: `file:${join(dir, 'partita.tgz')}` },
      allowScripts: { node: true },
    });
    const secrets = ['.env.dev', '.env.prod.local'].map(
      (file) => /^APP_SECRET=([\w-]{43})$/m.exec(readFileSync(path(file), 'utf8'))[1],
    );
    expect(secrets[0]).not.toBe(secrets[1]);
    expect([statSync(path('app/console')).mode & 0o100, statSync(path('.env.prod.local')).mode & 0o077]).toEqual([
      0o100, 0,
    ]);
  });

  test.each([
    ['git+file:///srv/partita', 'git+file:///srv/partita#0a1b2c', 'git+file:///srv/partita#0a1b2c', 'utf8'],
    ['latest', undefined, `^${readJson(REPOSITORY, 'package.json').version}`, 'utf16le'],
  ])('by default takes Partita from where the running copy came: %s', async (spec, resolved, expected, encoding) => {
    const owner = join(dir, `owner-${spec.length}`);
    writeFiles(owner, {
      'package.json': Buffer.from(`\uFEFF${JSON.stringify({ dependencies: { partita: spec } })}`, encoding),
      'node_modules/.package-lock.json': JSON.stringify({ packages: { 'node_modules/partita': { resolved } } }),
    });
    for (const name of ['bin', 'package.json']) {
      cpSync(join(REPOSITORY, name), join(owner, 'node_modules/partita', name), { recursive: true });
    }
    await run(owner, ['node', 'node_modules/partita/bin/partita.js', 'new', 'partita', '--no-install']);
    expect(readJson(owner, 'partita/package.json')).toMatchObject({
      name: 'partita-app',
      dependencies: { partita: expected },
    });
  });

  test.each([
    [['new'], 'Name one folder'],
    [['new', 'taken'], 'is not empty: it holds notes.txt'],
    [['new', 'shop', '--from', 'gone.tgz'], 'gone.tgz, which does not exist'],
    [['new', 'shop', '--from', './other'], 'no checkout of Partita'],
    [['new', 'shop', '--form', 'x'], '--form'],
    [['serve'], 'the one command is "new"'],
  ])('refuses %j and writes nothing', async (words, message) => {
    expect(await partita(...words, '--no-install')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(join(dir, 'shop'))).toBe(false);
  });
});

test('inside a project the binary is its console', async () => {
  writeFiles(dir, { 'site/package.json': '{}', 'site/app/console': 'console.log(process.argv.slice(1).join())' });
  const { stdout } = await run(join(dir, 'site/app'), ['node', BINARY, 'about', '-v']);
  expect(stdout).toBe(`${join(dir, 'site/app/console')},about,-v\n`);
});

test('a project whose package.json Node cannot read is told how to save it', async () => {
  writeFiles(dir, { 'wide/package.json': Buffer.from('\uFEFF{}', 'utf16le'), 'wide/app/console': '' });
  expect(await run(join(dir, 'wide'), ['node', BINARY, 'about'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^\S+package\.json is in UTF-16.*Save it as UTF-8\.\n$/),
  });
});
