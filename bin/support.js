import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of the running copy. */
export const PACKAGE = dirname(dirname(fileURLToPath(import.meta.url)));

/** A mistake on the command line. */
export class UsageError extends Error {}

/** @param {Buffer} bytes JSON, which PowerShell's `>` writes in UTF-16. */
export function encodingOf(bytes) {
  const start = bytes.toString('hex', 0, 2);
  return /^(fffe|..00)$/.test(start) ? 'utf-16le' : /^(feff|00..)$/.test(start) ? 'utf-16be' : 'utf-8';
}

/** @param {string} file */
export function readJson(file) {
  if (!existsSync(file)) {
    return undefined;
  }
  const bytes = readFileSync(file);
  try {
    return JSON.parse(new TextDecoder(encodingOf(bytes)).decode(bytes));
  } catch (cause) {
    throw new Error(`${file} is not valid JSON: ${/** @type {Error} */ (cause).message}`, { cause });
  }
}

/** @type {{ version: string, devDependencies: Record<string, string> }} */
export const manifest = readJson(join(PACKAGE, 'package.json'));

/**
 * Runs npm, and tells whether it succeeded. `words` must hold nothing of the user's: Windows needs a shell.
 * @param {string} words
 * @param {string} cwd
 * @param {Record<string, string>} [settings] Config of npm's, by the names of its variables.
 */
export function runNpm(words, cwd, settings = {}) {
  // What `npx` and `npm run` say about their own project and command would mislead this npm.
  const inherited = /^npm_(config_(local_prefix|package|call|yes)|package_.*|lifecycle_.*|command)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  return (
    spawnSync(`npm ${words}`, { cwd, env: { ...env, ...settings }, shell: true, stdio: ['inherit', 2, 2] }).status === 0
  );
}
