import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Kernel } from 'partita/http-kernel';
import { type Class, type ClassInfo, Reflector } from 'partita/reflection';
import { didYouMean } from 'partita/support';
import { ClassEditor } from './Code/ClassEditor.ts';
import { quote } from './Code/literals.ts';
import { Module } from './Code/Module.ts';
import { isClassName, pascalCase, upperFirst } from './Code/names.ts';
import { Changes } from './Files/Changes.ts';
import { MakerError } from './MakerError.ts';

/** Where a class is, or is to be. */
export interface Place {
  /** `App`, or the name of a bundle. */
  readonly root: string;
  /** `App\Controller\Admin\PostController` */
  readonly name: string;
  readonly shortName: string;
  /** `['Admin', 'Post']`: what follows the usual folder, without the usual suffix. */
  readonly path: readonly string[];
  readonly file: string;
}

/** The application that a generator writes into, and what it is about to write. It needs no booted kernel. */
export class Project {
  readonly directory: string;
  readonly reflector: Reflector;
  readonly changes: Changes;

  constructor(readonly kernel: Kernel) {
    const homes = kernel.bundles.map((bundle) => [
      bundle.name,
      dirname(Reflector.fileOf(bundle.constructor as Class)!),
    ]);
    this.directory = realpathSync(kernel.projectDir);
    this.changes = new Changes(this.directory);
    this.reflector = new Reflector({
      projectDir: this.directory,
      roots: { ...Object.fromEntries(homes), ...kernel.classRoots() },
    });
  }

  /** The folder of `App` or of a bundle. */
  folderOf(root: string): string {
    const folder = this.reflector.roots.get(root);
    if (folder === undefined) {
      const known = [...this.reflector.roots.keys()];
      const hint = didYouMean(root, known) || ' Register it, or give the name a folder in classRoots() of the kernel.';
      throw new MakerError('invalid_name', `There is no bundle "${root}".${hint}`);
    }
    return folder;
  }

  /** Reads `Post`, `Admin/Post`, `BlogBundle:Post` or a full name, whose backslashes may be slashes. */
  place(text: string, folder: string, { suffix = '', root = 'App' } = {}): Place {
    const [, prefix, rest = ''] = /^[\\/]?(?:([^:]+):)?(.*)$/s.exec(text.normalize('NFC'))!;
    const words = rest.replace(/\.ts$/, '').split(/[\\/]/);
    const isFull =
      prefix === undefined && words.length > 1 && (this.reflector.roots.has(words[0]!) || words[0]!.endsWith('Bundle'));
    const home = isFull ? words.shift()! : (prefix ?? root);
    const segments = words.map((word) =>
      /^[\p{L}\d]+([-_ ][\p{L}\d]+)+$/u.test(word) ? pascalCase(word) : upperFirst(word),
    );
    const last = segments.pop()!;
    const base = last.endsWith(suffix) && last !== suffix ? last.slice(0, last.length - suffix.length) : last;
    if (
      ![...segments.map((segment) => `${segment}X`), base + suffix].every(isClassName) ||
      [...segments, base].includes('')
    ) {
      const rule = 'Start with a letter, go on with letters and digits, and avoid built-in names such as Date.';
      throw new MakerError('invalid_name', `${quote(text)} cannot be the name of a class. ${rule}`);
    }
    const folders = isFull ? segments : [folder, ...segments];
    return this.build(home, folders, base + suffix, [...folders.slice(1), base]);
  }

  /** The place of a full name, exactly as a mapping writes it. */
  placeOfName(name: string): Place {
    const roots = [...this.reflector.roots.keys()].filter((root) => root === '' || name.startsWith(`${root}\\`));
    const root = roots.sort((left, right) => right.length - left.length)[0] ?? name.split('\\')[0]!;
    const segments = name.slice(root.length).replace(/^\\/, '').split('\\');
    this.folderOf(root);
    if (!segments.every((segment, at) => isClassName(at < segments.length - 1 ? `${segment}X` : segment))) {
      throw new MakerError('invalid_name', `${quote(name)} cannot be the name of a class with a file of its own.`);
    }
    return this.build(root, segments.slice(0, -1), segments.at(-1)!, segments.slice(1));
  }

  /** The class or interface as it is on disk. */
  find({ name }: Pick<Place, 'name'>): ClassInfo | undefined {
    return this.reflector.find(name);
  }

  isInstalled({ root }: Pick<Place, 'root'>): boolean {
    return relative(this.directory, this.folderOf(root)).split(sep).includes('node_modules');
  }

  createModule(place: Place): Module {
    this.checkIsOwn(place);
    return new Module(this.changes.create(place.file), [place.shortName]);
  }

  editClass(place: Place): ClassEditor {
    this.checkIsOwn(place);
    return new ClassEditor(new Module(this.changes.edit(place.file), [place.shortName]), place.shortName);
  }

  /** What a file in `from` imports a class from: the entry point of its package, or its file. */
  sourceOf(place: Place, from: Pick<Place, 'root'>): string {
    const file = place.root === from.root ? undefined : this.find(place)?.location.file;
    if (file === undefined || place.root === 'App') {
      return place.file;
    }
    const { name } = new Reflector({ projectDir: this.directory }).reflect(`${file}#${place.shortName}`);
    if (name.startsWith(file) && this.isInstalled(place)) {
      throw new MakerError('unsupported', `The package of ${place.name} does not export it, so it cannot be imported.`);
    }
    return name.startsWith(file) ? place.file : name.slice(0, name.lastIndexOf('#'));
  }

  /** Adds a class to the `index.ts` of its bundle, if that has one. */
  export(place: Place, { isType = false } = {}): void {
    const index = join(this.folderOf(place.root), 'index.ts');
    if (place.root !== 'App' && existsSync(index)) {
      const module = new Module(this.changes.edit(index));
      const exported = module.parse().module.staticExports.flatMap(({ entries }) => entries);
      if (!exported.some(({ exportName }) => exportName.name === place.shortName)) {
        const line = `export ${isType ? 'type ' : ''}{ ${place.shortName} } from ${quote(module.specifierOf(place.file))};`;
        module.file.append(line, { apart: false });
      }
    }
  }

  private build(root: string, folders: readonly string[], shortName: string, path: readonly string[]): Place {
    const name = [root, ...folders, shortName].filter(Boolean).join('\\');
    return { root, name, shortName, path, file: join(this.folderOf(root), ...folders, `${shortName}.ts`) };
  }

  private checkIsOwn(place: Place): void {
    if (this.isInstalled(place)) {
      const problem = `${place.root} is an installed package, so what is written there would be lost.`;
      throw new MakerError('unsupported', `${problem} Generate the class in the application.`);
    }
  }
}
