import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { lock } from 'proper-lockfile';
import { REPOSITORY, writeFiles } from './project.ts';

const BUILDS = join(REPOSITORY, 'var/tests/package');
const LEFT_OUT = ['.git', 'benchmarks', 'dist', 'node_modules', 'tests', 'var'];
const INPUTS = ['bin', 'bundles', 'docs', 'runtime', 'src', 'tools'];

export const readJson = (...path) => JSON.parse(fs.readFileSync(join(...path), 'utf8'));

/** Runs a program as a user's shell would, without what npm and Vitest have put into the environment. */
export function userEnvironment(env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE_ENV$|APP_|DATABASE_URL$)/.test(name));
  const PATH = `${dirname(process.execPath)}${delimiter}${process.env.PATH}`;
  return { ...Object.fromEntries(own), PATH, NO_COLOR: '1', npm_config_update_notifier: 'false', ...env };
}

/** Gives the exit code and all output of a program. */
export function run(cwd, [program, ...words], env = {}): Promise<{ exitCode: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const options = { cwd, env: userEnvironment(env), maxBuffer: 2 ** 26 };
    execFile(program, words, options, (error, stdout, stderr) =>
      resolve({ exitCode: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

/** Like `run`, and throws with the output when the program fails. */
export async function succeed(cwd, command, env) {
  const result = await run(cwd, command, env);
  if (result.exitCode !== 0) {
    throw new Error(`"${command.join(' ')}" ended with ${result.exitCode}:\n${result.stdout}${result.stderr}`);
  }
  return result;
}

/** A folder outside the checkout, where nothing is found by looking upwards. */
export function createOutsideFolder() {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'partita-')));
  return { dir, remove: () => fs.rmSync(dir, { recursive: true, force: true }) };
}

/** Stands for installing these packages, with their binaries: each is linked to the checkout's. */
export function linkPackages(directory, names) {
  const link = (from, to) => {
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.rmSync(to, { force: true });
    fs.symlinkSync(from, to);
  };
  for (const name of names) {
    const source = join(REPOSITORY, 'node_modules', name);
    const { bin = {} } = readJson(source, 'package.json');
    link(source, join(directory, 'node_modules', name));
    for (const [command, file] of Object.entries(typeof bin === 'string' ? { [basename(name)]: bin } : bin)) {
      link(join(source, file), join(directory, 'node_modules/.bin', command));
    }
  }
}

/** Copies the checkout without its tests, with the checkout's dependencies linked. */
function copyCheckout(target) {
  for (const name of fs.readdirSync(REPOSITORY).filter((entry) => !LEFT_OUT.includes(entry))) {
    fs.cpSync(join(REPOSITORY, name), join(target, name), { recursive: true });
  }
  const { dependencies, devDependencies } = readJson(REPOSITORY, 'package.json');
  linkPackages(target, Object.keys({ ...dependencies, ...devDependencies }));
}

function fingerprint() {
  const files = fs.globSync(['*.{json,ts,md}', ...INPUTS.map((folder) => `${folder}/**/{*,.*}`)], { cwd: REPOSITORY });
  return hash(
    'sha1',
    files.map((file) => file + fs.statSync(join(REPOSITORY, file), { throwIfNoEntry: false })?.mtimeMs).join(),
  );
}

let tarball: Promise<string> | undefined;

/** The tarball that `npm pack` makes. It is built once for all workers, and again only when a source has changed. */
export function packedTarball() {
  return (tarball ??= (async () => {
    fs.mkdirSync(BUILDS, { recursive: true });
    const release = await lock(BUILDS, { retries: { retries: 600, factor: 1, minTimeout: 200 }, stale: 60_000 });
    const file = join(BUILDS, `partita-${fingerprint().slice(0, 12)}.tgz`);
    const { dir, remove } = createOutsideFolder();
    try {
      if (!fs.existsSync(file)) {
        const old = fs.readdirSync(BUILDS).map((name) => join(BUILDS, name));
        old.filter((path) => fs.statSync(path).mtimeMs < Date.now() - 600_000).forEach((path) => fs.rmSync(path));
        copyCheckout(dir);
        const { stdout } = await succeed(dir, ['npm', 'pack', '--silent']);
        fs.copyFileSync(join(dir, stdout.trim()), file);
      }
      return file;
    } finally {
      remove();
      await release();
    }
  })());
}

/** Stands for `npm install TARBALL`: it is unpacked, and only the dependencies that it declares are linked. */
export async function installTarball(directory, file, name) {
  const target = join(directory, 'node_modules', name);
  fs.mkdirSync(target, { recursive: true });
  await succeed(target, ['tar', '-xzf', file, '--strip-components=1']);
  const names = Object.keys(readJson(target, 'package.json').dependencies ?? {});
  linkPackages(
    directory,
    names.filter((dependency) => !fs.existsSync(join(directory, 'node_modules', dependency))),
  );
}

/** What `partita new` writes, outside the checkout and installed from the packed build without the network. */
export async function createNewProject() {
  const [file, outside] = [await packedTarball(), createOutsideFolder()];
  const dir = join(outside.dir, 'shop');
  await installTarball(outside.dir, file, 'partita');
  await succeed(outside.dir, [
    'node',
    'node_modules/partita/bin/partita.js',
    'new',
    'shop',
    '--from',
    file,
    '--no-install',
  ]);
  fs.renameSync(join(outside.dir, 'node_modules'), join(dir, 'node_modules'));
  linkPackages(dir, ['node', ...Object.keys(readJson(dir, 'package.json').devDependencies)]);
  return {
    dir,
    path: (path) => join(dir, path),
    write: (files) => writeFiles(dir, files),
    /** Runs a program there, and throws with its output when it fails. */
    run: (command, env) => succeed(dir, command, env),
    console: (...words) => succeed(dir, ['node', 'app/console', ...words]),
    install: (otherTarball, name) => installTarball(dir, otherTarball, name),
    remove: outside.remove,
  };
}
