import { join, posix, relative, resolve, sep } from 'node:path';
import { findFiles, readText } from '../../config/index.ts';
import { didYouMean, displayPath, statOf } from '../../support/index.ts';
import { TwigError } from '../TwigError.ts';
import type { LoaderInterface, TemplateSource } from './LoaderInterface.ts';

/** Templates in folders. `a/b.html.twig` is looked for in the main folders, `@Name/a/b.html.twig` in those of a namespace. */
export class FilesystemLoader implements LoaderInterface {
  /** The folders by namespace, the winning one first. The main ones are under `''`. */
  readonly paths: ReadonlyMap<string, readonly string[]>;

  constructor(
    folders: string | readonly string[] = [],
    namespaces: Readonly<Record<string, string | readonly string[]>> = {},
  ) {
    const entries = Object.entries({ '': folders, ...namespaces });
    this.paths = new Map(entries.map(([name, paths]) => [name, [paths].flat().map((path) => resolve(path))]));
  }

  find(name: string): TemplateSource | undefined {
    for (const file of this.candidates(name)) {
      const stats = statOf(file);
      if (stats?.isFile()) {
        const version = `${file}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}`;
        return { name, file, version, read: () => readText(file) };
      }
    }
    return undefined;
  }

  /** @internal The files that a name may stand for, existing or not, the winning one first. */
  candidates(name: string): string[] {
    const [namespace, path] = this.split(name);
    const inside = posix.normalize(path.replaceAll('\\', '/').replace(/^[\\/]+/, ''));
    if (inside === '..' || inside.startsWith('../') || name.includes('\0')) {
      throw new TwigError(
        'loader',
        `The template name ${JSON.stringify(name)} leads out of the folders for templates.`,
      );
    }
    return (this.paths.get(namespace) ?? []).map((folder) => join(folder, inside));
  }

  list(): string[] {
    const names = [...this.paths].flatMap(([namespace, folders]) =>
      folders
        .filter((folder) => statOf(folder)?.isDirectory())
        .flatMap((folder) => findFiles('**/*.twig', folder).map((file) => relative(folder, file).replaceAll(sep, '/')))
        .map((path) => (namespace === '' ? path : `@${namespace}/${path}`)),
    );
    return [...new Set(names)];
  }

  explainMissing(name: string): string {
    const [namespace] = this.split(name);
    const folders = this.paths.get(namespace);
    if (folders === undefined) {
      return ` There is no namespace "${namespace}".${didYouMean(namespace, [...this.paths.keys()].filter(Boolean))}`;
    }
    return folders.length === 0 ? '' : ` Looked in: ${folders.map(displayPath).join(', ')}.`;
  }

  /** @internal The namespace of a name, and the path in it. */
  protected split(name: string): [namespace: string, path: string] {
    const [, namespace = '', path = name] = /^@([^/]+)\/(.*)$/s.exec(name) ?? [];
    return [namespace, path];
  }
}
