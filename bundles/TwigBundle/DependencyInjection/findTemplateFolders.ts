import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ConfigError } from 'partita/config';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import { displayPath } from 'partita/support';
import type { TwigConfig } from './configuration.ts';

/** The main folders, and those of each namespace: configured ones, then overrides, child bundles and the bundle. */
export function findTemplateFolders(
  config: TwigConfig,
  container: ContainerBuilder,
): [string[], Record<string, string[]>] {
  const locator = ResourceLocator.of(container);
  const folders = new Map<string, string[]>();
  const add = (namespace: string, ...paths: string[]): void => {
    folders.set(namespace, [...(folders.get(namespace) ?? []), ...paths]);
  };
  const existing = (key: string, path: string): string => {
    const folder = resolve(container.projectDir, path);
    if (!existsSync(folder)) {
      throw new ConfigError(
        'file_not_found',
        `twig.${key} names the folder ${displayPath(folder)}, which does not exist. Create it, or remove the entry.`,
      );
    }
    return folder;
  };
  const paths = Array.isArray(config.paths)
    ? config.paths.map((path) => [path, null] as const)
    : Object.entries(config.paths);
  paths.forEach(([path, namespace]) => add(namespace?.replace(/^@/, '') ?? '', existing('paths', path)));
  add(
    '',
    config.default_path === undefined
      ? join(locator.appDir, 'Resources/views')
      : existing('default_path', config.default_path),
  );
  // The form themes go by their bare names.
  add('', join(import.meta.dirname, '../Resources/views/Form'));
  for (const { name } of locator.bundles) {
    const namespace = name.replace(/(?<=.)Bundle$/, '');
    add(namespace, ...locator.candidates(`@${name}/Resources/views`));
    add(`!${namespace}`, ...locator.candidates(`@!${name}/Resources/views`));
  }
  const { '': main = [], ...namespaces } = Object.fromEntries(folders);
  return [main, namespaces];
}
