import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { manifest, PACKAGE, readJson, runNpm, UsageError } from './support.js';

/** A dependency as package.json writes it, or a folder that has to be packed first. */
/** @typedef {{ spec: string } | { folder: string }} Source */

/**
 * The file or folder that a spec names, if it names one.
 * @param {string} spec
 * @param {string} base
 */
function pathOf(spec, base) {
  if (spec.startsWith('file://')) {
    return fileURLToPath(spec);
  }
  const path = resolve(base, spec.replace(/^file:/, '').replace(/^~(?=[\\/])/, homedir()));
  const looksLocal = /^(file:|\.|~?[\\/]|[a-z]:[\\/])/i.test(spec) || /^[^:]*\.(tgz|tar|tar\.gz)$/.test(spec);
  return looksLocal || existsSync(join(path, 'package.json')) ? path : undefined;
}

/**
 * What npm has recorded about this copy. Where that is of no use, the copy itself is the source.
 * @returns {Source}
 */
function findOrigin() {
  const owner = basename(dirname(PACKAGE)) === 'node_modules' ? dirname(dirname(PACKAGE)) : undefined;
  if (owner === undefined) {
    return { folder: PACKAGE };
  }
  const { dependencies, devDependencies } = readJson(join(owner, 'package.json')) ?? {};
  /** @type {string | undefined} */
  const spec = dependencies?.partita ?? devDependencies?.partita;
  const { resolved } =
    readJson(join(owner, 'node_modules/.package-lock.json'))?.packages?.['node_modules/partita'] ?? {};
  const path = spec && pathOf(spec, owner);
  if (!spec || (path && !statSync(path, { throwIfNoEntry: false })?.isFile())) {
    return { folder: PACKAGE };
  }
  if (path) {
    return { spec: `file:${path}` };
  }
  // The record of a git source names the commit too.
  return { spec: resolved?.startsWith('git') ? resolved : /[:/]/.test(spec) ? spec : `^${manifest.version}` };
}

/**
 * @param {string | undefined} given The value of `--from`.
 * @returns {Source}
 */
export function resolveSource(given) {
  if (given === undefined) {
    return findOrigin();
  }
  const spec = given.trim().replace(/^partita(@|$)/, '') || (given.trim() && 'latest');
  if (spec === '') {
    throw new UsageError('--from is empty. Give a tarball, a git URL, a checkout or a version.');
  }
  const path = pathOf(spec, process.cwd());
  if (path === undefined) {
    return { spec };
  }
  if (!existsSync(path)) {
    throw new UsageError(`--from names ${path}, which does not exist.`);
  }
  if (statSync(path).isFile()) {
    return { spec: `file:${path}` };
  }
  if (readJson(join(path, 'package.json'))?.name !== 'partita') {
    throw new UsageError(
      `--from names ${path}, which is no checkout of Partita. For a repository, write git+file://${path}.`,
    );
  }
  return { folder: path };
}

/**
 * Packs a checkout or an installed copy into the project's `vendor/`, and gives the dependency on that.
 * A link in its place would give the project two copies of every library.
 * @param {string} folder
 * @param {string} project
 */
export function packInto(folder, project) {
  const vendor = join(project, 'vendor');
  const copy = existsSync(join(folder, 'tools/build.js')) ? undefined : mkdtempSync(join(tmpdir(), 'partita-'));
  mkdirSync(vendor, { recursive: true });
  try {
    if (copy !== undefined) {
      // An installed copy is built already, and lacks the tools that its scripts would run.
      cpSync(folder, copy, { recursive: true, filter: (path) => path !== join(folder, 'node_modules') });
      writeFileSync(
        join(copy, 'package.json'),
        JSON.stringify({ ...readJson(join(copy, 'package.json')), scripts: {} }),
      );
    }
    if (!runNpm('pack --loglevel=warn', copy ?? folder, { npm_config_pack_destination: vendor })) {
      throw new Error(`"npm pack" failed for ${folder}. Mend that, or name another source with --from.`);
    }
  } finally {
    if (copy !== undefined) {
      rmSync(copy, { recursive: true, force: true });
    }
  }
  return `file:vendor/${readdirSync(vendor)[0]}`;
}
