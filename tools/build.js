// Compiles the framework to `dist/`: JavaScript, declarations and the bundles' resources.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

const project = join(import.meta.dirname, '..');
const target = process.argv[2] ?? join(project, 'dist');

rmSync(target, { recursive: true, force: true });
execFileSync(
  process.execPath,
  [join(project, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.build.json', '--outDir', target],
  {
    cwd: project,
    stdio: 'inherit',
  },
);
for (const area of ['src', 'bundles']) {
  cpSync(join(project, area), join(target, area), {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || !path.endsWith('.ts'),
  });
}
