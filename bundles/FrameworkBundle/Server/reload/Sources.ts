import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ResourceSet, type ResourceStamps } from 'partita/config';

/** Files that are read once and kept. */
const SETTINGS = /\.(ya?ml|xml|xlf|xliff|json)$/;
/** Files that matter by being there. Modules are followed once they are loaded, and Twig reloads its own. */
const FOUND_BY_NAME = /\.([cm]?[jt]s|twig)$/;
const IGNORED = /^(\..*|node_modules|public)$/;
const ENV_FILES = /^\.env(\.(?!sw.$)[\w-]+)*$/;
const PACKAGE_FILES = /^(package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock)$/;

function stampOf(file: string): string {
  const { mtimeMs, ctimeMs, size } = statSync(file, { throwIfNoEntry: false }) ?? {};
  return `${file} ${mtimeMs}:${ctimeMs}:${size}\n`;
}

function describe(folder: string, entry: (name: string, isFolder: boolean) => string): string {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .map((found) => entry(found.name, found.isDirectory()))
      .join('');
  } catch {
    return '';
  }
}

function describeTree(folder: string): string {
  return describe(folder, (name, isFolder) => {
    const path = join(folder, name);
    if (IGNORED.test(name)) {
      return '';
    }
    return isFolder ? describeTree(path) : SETTINGS.test(name) ? stampOf(path) : FOUND_BY_NAME.test(name) ? path : '';
  });
}

/**
 * What one application process was made from. It looks at the disk when it is asked: a notification of a change could
 * come after the next request, and on a shared folder never.
 */
export class Sources {
  private readonly files: Array<ResourceStamps['files'][number]> = [];
  private readonly globs: Array<ResourceStamps['globs'][number]> = [];
  private readonly listings = new Map<string, { readonly read: () => string; readonly text: string }>();

  addPackages(projectDir: string): void {
    this.addFiles(projectDir, PACKAGE_FILES);
  }

  addEnvironment(projectDir: string): void {
    this.addFiles(projectDir, ENV_FILES);
  }

  /** Follows the config, translations and mappings below a folder, and which code and templates it has. */
  addFolder(folder: string): void {
    this.addListing(folder, () => describeTree(folder));
  }

  addStamps({ files, globs }: ResourceStamps): void {
    this.files.push(...files);
    this.globs.push(...globs);
  }

  haveChanged(): boolean {
    const { files, globs } = this;
    return !ResourceSet.isFresh({ files, globs }) || this.listings.values().some(({ read, text }) => read() !== text);
  }

  private addFiles(folder: string, names: RegExp): void {
    this.addListing(names.source, () =>
      describe(folder, (name) => (names.test(name) ? stampOf(join(folder, name)) : '')),
    );
  }

  private addListing(key: string, read: () => string): void {
    if (!this.listings.has(key)) {
      this.listings.set(key, { read, text: read() });
    }
  }
}
