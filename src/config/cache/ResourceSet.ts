import { statSync } from 'node:fs';
import { findFiles, twinsOf } from '../findFiles.ts';
import { findImportedFiles } from './findImportedFiles.ts';

/** The state of some sources at one moment, as JSON. */
export interface ResourceStamps {
  readonly files: ReadonlyArray<readonly [path: string, stamp: string]>;
  readonly globs: ReadonlyArray<{ readonly pattern: string; readonly directory: string; readonly matches: string }>;
}

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return size === undefined ? '' : `${mtimeMs}:${ctimeMs}:${size}`;
  } catch {
    return '';
  }
}

/** The sources that something was compiled from. Add a source before reading it. */
export class ResourceSet {
  private readonly files = new Map<string, string>();
  private readonly globs: Array<ResourceStamps['globs'][number]> = [];

  /** @internal Whether no source has changed, appeared or gone since the stamps were taken. */
  static isFresh({ files, globs }: ResourceStamps): boolean {
    return (
      files.every(([path, stamp]) => stampOf(path) === stamp) &&
      globs.every(({ pattern, directory, matches }) => findFiles(pattern, directory).join('\n') === matches)
    );
  }

  /** Tracks a file's content and, of a module, all that it imports by relative path; or that it does not exist. */
  addFile(path: string, { withImports = true } = {}): void {
    if (!this.files.has(path)) {
      const stamp = stampOf(path);
      this.files.set(path, stamp);
      const imports = withImports ? findImportedFiles(path) : [];
      (stamp === '' ? twinsOf(path) : imports).forEach((file) => this.addFile(file));
    }
  }

  /** Returns the files of a folder or glob, and tracks that list but not their content. */
  addGlob(pattern: string, directory: string): string[] {
    const files = findFiles(pattern, directory);
    this.globs.push({ pattern, directory, matches: files.join('\n') });
    return files;
  }

  /** @internal */
  toJSON(): ResourceStamps {
    return { files: [...this.files], globs: this.globs };
  }
}
