import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { findFiles, readText } from '../../config/index.ts';
import { didYouMean, displayPath, isPlainObject } from '../../support/index.ts';
import type { ClassReference } from '../ClassReference.ts';
import { ReflectionError } from '../ReflectionError.ts';
import { runtimeFileOf } from './ModuleResolver.ts';
import { type Declaration, isDeclaration, type SourceIndex } from './SourceIndex.ts';

const EXTENSION = /(\.d)?\.[cm]?[jt]s$/;

interface Package {
  readonly manifest: string;
  /** The specifiers of its entry points, the root first. */
  readonly entries: readonly string[];
}

function notFound(name: string, reason: string): ReflectionError {
  return new ReflectionError('class_not_found', `Cannot find ${name}: ${reason}`);
}

/** Translates between the names that config uses and declarations in source. */
export class ClassNames {
  private readonly packages = new Map<string, Package>();

  constructor(
    private readonly index: SourceIndex,
    private readonly projectDir: string,
    readonly roots: Map<string, string>,
  ) {}

  /** Finds the declaration of a name. For `package#Export`, `reference` imports it as the package exports it. */
  find(name: string): { declaration: Declaration; reference?: ClassReference } {
    const { file, exportName, packageReference } = this.locate(name);
    const module = this.index.module(file);
    const declaration =
      this.index.exported(module, exportName) ??
      (name.includes('#') ? undefined : this.index.exported(module, 'default'));
    if (!isDeclaration(declaration)) {
      const hint = didYouMean(exportName, module.exports.keys()) || ` Write "export class ${exportName}" there.`;
      throw notFound(name, `${displayPath(file)} exports no class or interface "${exportName}".${hint}`);
    }
    return { declaration, reference: packageReference };
  }

  /** Finds the file of types behind a name, without reading it. */
  locate(name: string): { file: string; exportName: string; packageReference?: ClassReference } {
    const [path = '', explicitExport] = name.replace(/^\\/, '').split(/#(?=[^#]*$)/);
    const exportName = explicitExport ?? path.split('\\').at(-1)!;
    const rooted = this.rootedPath(path, explicitExport !== undefined);
    if (rooted !== undefined) {
      const file = ['.ts', '.d.ts', '.js', '.mts', '.mjs'].map((extension) => rooted + extension).find(existsSync);
      if (file === undefined) {
        throw notFound(name, `there is no file ${displayPath(rooted)}.ts.${this.suggest(path)}`);
      }
      return { file, exportName };
    }
    if (explicitExport === undefined) {
      const known = [...this.roots.keys()];
      const hint = didYouMean(path.split('\\')[0]!, known) || ` The roots are: ${known.join(', ')}.`;
      throw notFound(name, `a class name starts with a known root, or has the form "package#Export".${hint}`);
    }
    const importer = join(this.projectDir, 'package.json');
    const file = this.index.resolver.typesFile(importer, path);
    if (file === undefined) {
      throw notFound(
        name,
        `"${path}" cannot be imported from ${displayPath(this.projectDir)}. Is the package installed?`,
      );
    }
    const runtime = this.index.resolver.runtimeFile(importer, path);
    return {
      file,
      exportName,
      packageReference: runtime === undefined ? undefined : { file: runtime, export: exportName },
    };
  }

  referenceOf(declaration: Declaration): ClassReference | undefined {
    const file = runtimeFileOf(declaration.module.file);
    const exported = this.exportNameOf(declaration);
    return file === undefined || exported === undefined ? undefined : { file, export: exported };
  }

  nameOf(declaration: Declaration): string {
    const { file } = declaration.module;
    const exported = this.exportNameOf(declaration) ?? declaration.name;
    const [root, directory] =
      [...this.roots]
        .filter(([, directory]) => file.startsWith(directory + sep) && !file.includes('node_modules', directory.length))
        .sort(([, left], [, right]) => right.length - left.length)[0] ?? [];
    if (directory === undefined) {
      return this.packageNameOf(declaration) ?? `${file}#${exported}`;
    }
    const segments = relative(directory, file).replace(EXTENSION, '').split(sep);
    const path = [root, ...segments].filter(Boolean).join('\\');
    return exported === segments.at(-1) || exported === 'default' ? path : `${path}#${exported}`;
  }

  private exportNameOf({ module, name }: Declaration): string | undefined {
    if (module.outer !== undefined) {
      return undefined;
    }
    return module.exports.get(name) === name ? name : [...module.exports].find(([, local]) => local === name)?.[0];
  }

  private rootOf(path: string): string | undefined {
    return [...this.roots.keys()]
      .filter((root) => (root === '' ? /^[\w\\]+$/.test(path) : path.startsWith(`${root}\\`)))
      .sort((left, right) => right.length - left.length)[0];
  }

  private rootedPath(path: string, mayBePackage: boolean): string | undefined {
    const root = this.rootOf(path);
    return root === undefined || (root === '' && mayBePackage && /^[a-z]/.test(path))
      ? undefined
      : join(this.roots.get(root)!, ...path.slice(root.length).split('\\'));
  }

  private suggest(path: string): string {
    const root = this.rootOf(path)!;
    const directory = this.roots.get(root)!;
    const names = findFiles('.', directory)
      .filter((file) => EXTENSION.test(file))
      .map((file) => [root, ...relative(directory, file).replace(EXTENSION, '').split(sep)].filter(Boolean).join('\\'));
    const moved = names.find((name) => name.endsWith(path.slice(path.lastIndexOf('\\'))));
    return moved === undefined ? didYouMean(path, names) : ` Did you mean "${moved}"?`;
  }

  /** `package/entry#Export`, by the entry point that exports the declaration. */
  private packageNameOf({ module, name, node }: Declaration): string | undefined {
    const { manifest, entries } = this.packageAbove(dirname(module.file));
    // An entry that is named after one of the file's folders is its home, and any other only passes it on.
    const folders = module.file.slice(dirname(manifest).length).toLowerCase().replaceAll('-', '').split(sep);
    const isHome = (entry: string): boolean => folders.includes(entry.split('/').at(-1)!.replaceAll('-', ''));
    const homes = entries.filter(isHome);
    const entry = (homes.length > 0 ? [...homes, entries[0]!] : entries).find((specifier) => {
      const file = this.index.resolver.typesFile(manifest, specifier);
      const binding =
        file !== undefined && EXTENSION.test(file) ? this.index.exported(this.index.module(file), name) : undefined;
      return isDeclaration(binding) && binding.node === node;
    });
    return entry && `${entry}#${name}`;
  }

  private packageAbove(directory: string): Package {
    let found = this.packages.get(directory);
    if (found === undefined) {
      const manifest = join(directory, 'package.json');
      const { name, exports } = (existsSync(manifest) ? JSON.parse(readText(manifest)) : {}) as {
        name?: string;
        exports?: unknown;
      };
      const subpaths = Object.keys(isPlainObject(exports) ? exports : {}).filter((key) => /^\.\/[\w/-]+$/.test(key));
      found =
        name === undefined && dirname(directory) !== directory
          ? this.packageAbove(dirname(directory))
          : {
              manifest,
              entries: name === undefined ? [] : [name, ...subpaths.map((subpath) => name + subpath.slice(1))],
            };
      this.packages.set(directory, found);
    }
    return found;
  }
}
