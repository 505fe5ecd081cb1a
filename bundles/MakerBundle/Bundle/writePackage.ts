import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { readText } from 'partita/config';
import { quote } from '../Code/literals.ts';
import { MakerError } from '../MakerError.ts';
import type { Project } from '../Project.ts';
import { routeImport } from './registerRoutes.ts';
import type { NewBundle } from './writeBundle.ts';

interface Manifest {
  readonly name?: string;
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly allowScripts?: unknown;
}

/** Each file there ends in `.tpl`, so that no tool takes it for what it will be. */
const SKELETON = join(import.meta.dirname, '../Resources/package');
const TOOLS = ['@types/node', 'node', 'typescript', 'vitest'];

export function checkPackageName(name: string): string {
  if (!/^(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/.test(name) || name.length > 214) {
    const rule = 'Use small letters, digits and dashes, as in shop-bundle or @acme/shop-bundle.';
    throw new MakerError('invalid_name', `${quote(name)} cannot name a package. ${rule}`);
  }
  if (['partita', 'node_modules', ...TOOLS].includes(name)) {
    throw new MakerError('invalid_name', `The package needs "${name}" itself. Choose another name.`);
  }
  return name;
}

/** The package is developed against the framework that the application has, from wherever that came. */
function frameworkSource(project: Project, directory: string): string | undefined {
  const file = join(project.directory, 'package.json');
  const host = existsSync(file) ? (JSON.parse(readText(file)) as Manifest) : undefined;
  const source = host?.name === 'partita' ? 'file:.' : { ...host?.devDependencies, ...host?.dependencies }.partita;
  const path = source?.match(/^file:(.*)/s)?.[1];
  return path === undefined || isAbsolute(path)
    ? source
    : `file:${relative(directory, resolve(project.directory, path)).replaceAll('\\', '/')}`;
}

function manifestOf(bundle: NewBundle, name: string, source: string | undefined): object {
  const framework = createRequire(import.meta.url)('partita/package.json') as Manifest;
  const tools = TOOLS.map((tool) => [tool, framework.devDependencies?.[tool]]);
  return {
    name,
    version: '0.1.0',
    description: `${bundle.name} for Partita.`,
    keywords: ['partita', 'partita-bundle'],
    files: ['dist'],
    type: 'module',
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' }, './package.json': './package.json' },
    scripts: {
      build: 'node build.js && tsc -p tsconfig.build.json',
      prepack: 'npm run --silent build',
      test: 'vitest run',
      console: 'node tests/app/console',
      typecheck: 'tsc --noEmit',
    },
    devDependencies: Object.fromEntries([...tools, ['partita', source ?? `^${framework.version}`]].sort()),
    peerDependencies: { partita: `^${framework.version}` },
    allowScripts: framework.allowScripts,
  };
}

/** Writes what makes a bundle a package: the manifest, the build, a README, and a test kernel with a test. */
export function writePackage(
  project: Project,
  bundle: NewBundle,
  { directory, packageName }: { directory: string; packageName: string },
): void {
  const manifest = manifestOf(bundle, packageName, frameworkSource(project, directory));
  project.changes.create(join(directory, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  const values: Record<string, string> = {
    BUNDLE: bundle.name,
    PACKAGE: packageName,
    PREFIX: bundle.prefix,
    ROUTES: routeImport(bundle, bundle.key),
  };
  const templates = readdirSync(SKELETON, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.tpl'),
  );
  for (const template of templates.sort()) {
    const text = readFileSync(join(SKELETON, template), 'utf8').replace(
      /__([A-Z]+)__/g,
      (_, key: string) => values[key]!,
    );
    project.changes.create(join(directory, template.slice(0, -'.tpl'.length)), text);
  }
}
