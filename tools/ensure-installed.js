// Runs before the npm scripts, on whatever Node the machine has, so it uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const project = join(import.meta.dirname, '..');

/** @param {string} file */
function readJson(file) {
  return existsSync(join(project, file)) ? JSON.parse(readFileSync(join(project, file), 'utf8')) : undefined;
}

const { dependencies, devDependencies } = readJson('package.json');
const { packages } = readJson('package-lock.json');
const isComplete =
  existsSync(join(project, 'node_modules/.package-lock.json')) &&
  Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === packages[`node_modules/${name}`]?.version,
  );

if (!isComplete) {
  console.error('Installing dependencies...');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    cwd: project,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exitCode = status ?? 1;
}
