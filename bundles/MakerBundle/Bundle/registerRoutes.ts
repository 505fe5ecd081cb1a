import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { findFile, parseYaml } from 'partita/config';
import { freeName } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import type { Project } from '../Project.ts';
import type { NewBundle } from './writeBundle.ts';

/** The entry of a route file that imports a bundle's routes. */
export function routeImport({ name, prefix }: NewBundle, key: string, step = '    '): string {
  const lines = [
    `resource: '@${name}/Resources/config/routing.yml'`,
    `prefix: ${prefix}`,
    'trailing_slash_on_root: false',
  ];
  return [`${key}:`, ...lines.map((line) => step + line)].join('\n');
}

/** Appends the import to the application's routes, and checks that the file means what it did besides. */
export function registerRoutes(project: Project, bundle: NewBundle): void {
  const configured = project.kernel.container.getParameter<string | null>('router.resource');
  const wanted = resolve(project.directory, configured ?? 'config/routing.yml');
  const path = findFile(wanted) ?? wanted;
  const refuse = (reason: string): MakerError => {
    const fix = `Run the command with --no-register, and import "@${bundle.name}/Resources/config/routing.yml" yourself.`;
    return new MakerError('cannot_edit', `${reason} ${fix}`, { location: { file: path } });
  };
  if (!/\.ya?ml$/.test(path) || (configured !== null && !existsSync(path))) {
    throw refuse('The routes are not in one YAML file of the project.');
  }
  const file = existsSync(path) ? project.changes.edit(path) : project.changes.create(path);
  const before = (parseYaml(file.normalized, path) ?? {}) as object;
  const key = freeName(bundle.key, (name) => Object.hasOwn(before, name) || /^(null|true|false)$/.test(name));
  const entry = routeImport(bundle, key, file.indentation('    '));
  file.append(entry);
  let after: unknown;
  try {
    after = parseYaml(file.normalized, path);
  } catch {
    // Such as a file that is one mapping in braces.
  }
  if (!isDeepStrictEqual(after, { ...before, ...(parseYaml(entry, path) as object) })) {
    throw refuse('An entry cannot be added at the end of this file.');
  }
}
