// Writes the listing of the public API and the manual's references. With --check, it compares them with the code.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { PROJECT, readEntryPoints } from './entryPoints.ts';
import { findDifferences, findLeftovers } from './findDifferences.ts';
import { listDeclarations } from './listDeclarations.ts';
import { listNames } from './listNames.ts';
import { renderReferences } from './renderReferences.ts';

function listExports(): Map<string, string> {
  const directory = mkdtempSync(join(tmpdir(), 'partita-api-'));
  try {
    const compiler = join(PROJECT, 'node_modules/typescript/bin/tsc');
    const options = ['-p', 'tsconfig.build.json', '--emitDeclarationOnly', '--outDir', directory];
    execFileSync(process.execPath, [compiler, ...options], { cwd: PROJECT, stdio: 'inherit' });
    return listDeclarations(directory, readEntryPoints());
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
const expected = await renderReferences();
for (const [kind, text] of Object.entries(await listNames())) {
  expected[`api/${kind}.txt`] = text;
}
for (const [specifier, text] of listExports()) {
  expected[`api/exports/${specifier.replace('partita/', '')}.txt`] = text;
}

if (values.check) {
  const differences = [
    ...findDifferences(PROJECT, expected),
    ...findLeftovers(PROJECT, expected).map((path) => `${path} lists what the code no longer has.`),
  ];
  if (differences.length > 0) {
    console.error(differences.join('\n'));
    console.error(
      'A line with "-" was promised: keep it working. If the change only adds, run "npm run api" and commit the result.',
    );
    process.exitCode = 1;
  }
} else {
  for (const path of findLeftovers(PROJECT, expected)) {
    rmSync(join(PROJECT, path));
  }
  for (const [path, text] of Object.entries(expected)) {
    mkdirSync(dirname(join(PROJECT, path)), { recursive: true });
    writeFileSync(join(PROJECT, path), text);
  }
}
