import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { findFile, findFiles, isGlob, type ResourceSet } from '../../config/index.ts';
import { displayPath, messageOf, type SourceLocation } from '../../support/index.ts';
import { RoutingError } from '../RoutingError.ts';

/** Every existing place of `@SomeBundle/path`, the winning one first. */
export type BundleLocator = (name: string) => readonly string[];

export interface FoundResource {
  /** Whether it names one file, and not a folder or glob. */
  readonly isFile: boolean;
  /** For each file, the original and then what overrides it. */
  readonly files: ReadonlyArray<readonly string[]>;
}

/** Finds the files that an import names. */
export class ResourceFinder {
  constructor(
    private readonly resources: ResourceSet,
    private readonly locate: BundleLocator | undefined,
  ) {}

  find(resource: string, exclude: readonly string[], directory: string, location?: SourceLocation): FoundResource {
    const { bases, glob } = this.split(resource, directory, location);
    if (bases.length === 0) {
      const place = resource.startsWith('@')
        ? 'neither the bundle nor an override has it'
        : `${displayPath(resolve(directory, resource))} does not exist`;
      const advice = location === undefined ? '' : ' A path is relative to the file that has it.';
      throw new RoutingError('import_not_found', `Cannot load routes from "${resource}": ${place}.${advice}`, {
        location,
      });
    }
    const excluded = new Set(
      exclude.flatMap((pattern) => {
        const found = this.split(pattern, directory, location);
        return found.bases.flatMap((base) => findFiles(found.glob ?? '.', base));
      }),
    );
    const isFile = glob === undefined && statSync(bases[0]!).isFile();
    const layers = bases
      .toReversed()
      .flatMap((base) => (isFile ? [base] : this.resources.addGlob(glob ?? '.', base)).map((file) => ({ base, file })));
    const files = Map.groupBy(layers, ({ base, file }) => relative(base, file).replace(/\.(ya?ml|m?[jt]s)$/, kindOf));
    return {
      isFile,
      files: [...files.values()]
        .flatMap((group) => (bases.length === 1 ? group.map(({ file }) => [file]) : [group.map(({ file }) => file)]))
        .filter((group) => !group.some((file) => excluded.has(file))),
    };
  }

  /** The places where a resource starts, and the glob to apply in each. */
  private split(
    resource: string,
    directory: string,
    location: SourceLocation | undefined,
  ): { bases: readonly string[]; glob?: string } {
    if (!resource.startsWith('@')) {
      const path = findFile(resolve(directory, resource));
      return path === undefined && isGlob(resource)
        ? { bases: [directory], glob: resource }
        : { bases: path ? [path] : [] };
    }
    const segments = resource.split('/');
    const fixed = isGlob(resource) ? segments.findIndex(isGlob) : segments.length;
    try {
      if (this.locate === undefined) {
        throw new Error('Only an application with bundles has such names.');
      }
      const bases = this.locate(segments.slice(0, fixed).join('/'));
      return fixed < segments.length ? { bases, glob: segments.slice(fixed).join('/') } : { bases };
    } catch (cause) {
      const message = `Cannot load routes from "${resource}". ${messageOf(cause)}`;
      throw new RoutingError('import_not_found', message, { location, cause });
    }
  }
}

/** A `.ts` file overrides a packaged `.js` file, and `.yaml` overrides `.yml`. */
function kindOf(extension: string): string {
  return extension.startsWith('.y') ? '.yml' : '.js';
}
