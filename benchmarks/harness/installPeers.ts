import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';

function readJson(file: string) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** Installs the peers when they are missing or out of date, and lets the benchmarks import `partita`. */
export function installPeers(folder: string): void {
  const { dependencies } = readJson(join(folder, 'package.json'));
  const { packages } = readJson(join(folder, 'package-lock.json'));
  const isInstalled = (name: string) =>
    readJson(join(folder, 'node_modules', name, 'package.json'))?.version === packages[`node_modules/${name}`].version;
  if (!Object.keys(dependencies).every(isInstalled)) {
    console.error('Installing the peers...');
    const { status } = spawnSync('npm ci --no-audit --no-fund --loglevel=error', {
      cwd: folder,
      shell: true,
      stdio: ['ignore', 2, 2],
    });
    if (status !== 0) {
      throw new Error(`"npm ci" failed in ${folder}.`);
    }
  }
  const link = join(folder, 'node_modules/partita');
  if (!existsSync(link)) {
    symlinkSync(process.platform === 'win32' ? dirname(folder) : '../..', link, 'junction');
  }
}
