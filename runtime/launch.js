// Loaded by `app/console` on whatever Node the machine has, so it imports nothing that needs a new one.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HANDED_OVER = 'PARTITA_HANDED_OVER';

/** With a load hook, Node 22.17 crashes on CommonJS modules that require each other, as those of ioredis do. */
function isSupported() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  return major > 22 || (major === 22 && minor >= 18);
}

/**
 * @param {string} directory
 * @returns {string | undefined}
 */
function findProjectNode(directory) {
  const binary = join(directory, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');
  if (existsSync(binary)) {
    return binary;
  }
  return dirname(directory) === directory ? undefined : findProjectNode(dirname(directory));
}

/** @param {string} binary */
function handOver(binary) {
  const child = spawn(binary, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: { ...process.env, [HANDED_OVER]: String(process.pid) },
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
}

/**
 * A launcher that is killed outright passes no signal on, and would leave this process running.
 * @param {number} launcher
 */
function followLauncher(launcher) {
  const timer = setInterval(() => {
    if (process.ppid !== launcher) {
      clearInterval(timer);
      process.kill(process.pid, 'SIGTERM');
    }
  }, 250).unref();
}

/**
 * Runs a TypeScript entry file. On an old Node it hands over to the project's own, or says what to install.
 * @param {URL} entry
 */
export async function launch(entry) {
  const launcher = process.env[HANDED_OVER];
  const wasHandedOver = launcher !== undefined;
  delete process.env[HANDED_OVER];
  if (isSupported()) {
    if (wasHandedOver) {
      followLauncher(Number(launcher));
    }
    await import('./register.js');
    await import(entry.href);
    return;
  }
  const binary = wasHandedOver ? undefined : findProjectNode(dirname(fileURLToPath(entry)));
  if (binary === undefined) {
    console.error(
      `Partita needs Node 22.18 or later, and this is ${process.versions.node}. ` +
        'Run "npm install", or "npm install --save-prod node@24" to give the project a Node of its own.',
    );
    process.exit(1);
  }
  handOver(binary);
}
