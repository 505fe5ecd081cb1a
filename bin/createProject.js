import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { packInto, resolveSource } from './resolveSource.js';
import { manifest, PACKAGE, runNpm, UsageError } from './support.js';

/** Each file there ends in `.tpl`, so that neither npm nor the framework's own tools take it for what it will be. */
const SKELETON = join(PACKAGE, 'bin/skeleton');
const TOOLS = ['@types/node', 'typescript', 'vitest'];

/** A name that npm accepts. @param {string} directory */
function packageNameOf(directory) {
  const plain = basename(directory).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const name = plain.replace(/[^a-z\d]+/g, '-').replace(/^-|-$/g, '');
  // A package finds itself by its own name, in place of a dependency of that name.
  return ['', 'partita', 'node', ...TOOLS].includes(name) ? `${name || 'partita'}-app` : name;
}

/**
 * @param {string} name
 * @param {string} spec
 */
function manifestOf(name, spec) {
  return {
    name,
    private: true,
    type: 'module',
    scripts: {
      start: 'node app/console server:run',
      test: 'vitest run',
      console: 'node app/console',
      typecheck: 'tsc --noEmit',
    },
    // Node is no dev dependency, so that `npm ci --omit=dev` on Node 20 leaves a project that starts.
    dependencies: { node: manifest.devDependencies.node, partita: spec },
    devDependencies: Object.fromEntries(TOOLS.map((tool) => [tool, manifest.devDependencies[tool]])),
    allowScripts: { node: true, 'better-sqlite3': false },
  };
}

/**
 * @param {string} directory
 * @param {string} name
 */
function writeSkeleton(directory, name) {
  const templates = readdirSync(SKELETON, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.tpl'),
  );
  for (const template of templates) {
    const file = join(directory, template.slice(0, -'.tpl'.length));
    const text = readFileSync(join(SKELETON, template), 'utf8')
      .replaceAll('__NAME__', name)
      .replaceAll('__SECRET__', () => randomBytes(32).toString('base64url'));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, {
      flag: 'wx',
      mode: text.startsWith('#!') ? 0o777 : file.endsWith('.local') ? 0o600 : 0o666,
    });
  }
}

/** @param {string} directory */
function checkIsFree(directory) {
  if (!existsSync(directory)) {
    return;
  }
  if (!statSync(directory).isDirectory()) {
    throw new UsageError(`${directory} is a file. Name a new or an empty folder.`);
  }
  const [entry] = readdirSync(directory).filter((name) => !['.git', '.DS_Store'].includes(name));
  if (entry !== undefined) {
    throw new UsageError(`${directory} is not empty: it holds ${entry}. Name a new or an empty folder.`);
  }
}

/**
 * Writes a project and installs it.
 * @param {string} target
 * @param {{ from: string | undefined, install: boolean }} options
 */
export function createProject(target, { from, install }) {
  const directory = resolve(target);
  checkIsFree(directory);
  const source = resolveSource(from);
  const name = packageNameOf(directory);
  let spec;
  try {
    spec = 'spec' in source ? source.spec : packInto(source.folder, directory);
  } catch (error) {
    rmSync(join(directory, 'vendor'), { recursive: true, force: true });
    throw error;
  }
  writeSkeleton(directory, name);
  writeFileSync(join(directory, 'package.json'), `${JSON.stringify(manifestOf(name, spec), null, 2)}\n`);
  console.log(`Wrote ${directory}, with Partita from ${spec}.`);

  if (install) {
    console.log('Installing its dependencies...');
  }
  // Compiling once leaves the config's schema and the routes' types for the editor.
  const steps = ['install --include=dev --no-audit --no-fund --loglevel=error', 'run -s console -- cache:warmup -q'];
  const failed = install ? steps.find((step) => !runNpm(step, directory)) : undefined;
  if (failed !== undefined) {
    throw new Error(`"npm ${failed}" failed. The project is written: mend the cause, and run that in ${directory}.`);
  }
  const path = relative(process.cwd(), directory);
  const next = [
    path && `cd ${/^[\w./][\w./-]*$/.test(path) ? path : `'${directory.replaceAll("'", "'\\''")}'`}`,
    !install && 'npm install',
    'npm start    # serves http://127.0.0.1:8000',
    'npm test',
  ];
  console.log(`\nNext:\n  ${next.filter(Boolean).join('\n  ')}`);
}
