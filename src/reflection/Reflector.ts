import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ResourceSet } from '../config/index.ts';
import { displayPath } from '../support/index.ts';
import type { ClassInfo } from './ClassInfo.ts';
import { type Class, type ClassReference, importClass } from './ClassReference.ts';
import { locateClass } from './locateClass.ts';
import { ReflectionError } from './ReflectionError.ts';
import { ClassNames } from './source/ClassNames.ts';
import { ClassReader } from './source/ClassReader.ts';
import { runtimeFileOf, typesFileOf } from './source/ModuleResolver.ts';
import { type Declaration, isDeclaration, SourceIndex } from './source/SourceIndex.ts';
import { TypeReader } from './source/TypeReader.ts';
import { isNamedType, type NamedType } from './TypeInfo.ts';

export interface ReflectorOptions {
  /** Where `package#Export` names and relative roots are resolved from. */
  projectDir: string;
  /** The folder behind each start of a class name: `{ App: 'app' }`. The root `''` takes all other names. */
  roots?: Readonly<Record<string, string>>;
  /** Gets every file that is read, so that what is compiled from them can be refreshed. */
  resources?: ResourceSet;
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Reads classes and interfaces from their `.ts` or `.d.ts` source. It is for compile time. */
export class Reflector {
  private readonly index: SourceIndex;
  private readonly names: ClassNames;
  private readonly types: TypeReader;
  private readonly classes: ClassReader;

  constructor(private readonly options: ReflectorOptions) {
    this.index = new SourceIndex(options.resources);
    this.names = new ClassNames(this.index, options.projectDir, new Map());
    this.types = new TypeReader(this.index, this.names);
    this.classes = new ClassReader(this.types);
    for (const [root, directory] of Object.entries(options.roots ?? {})) {
      this.addRoot(root, directory);
    }
  }

  /** The folder behind each start of a class name. */
  get roots(): ReadonlyMap<string, string> {
    return this.names.roots;
  }

  /** The file that defines a class object. */
  static fileOf(target: Class): string | undefined {
    return locateClass(target);
  }

  /** Makes `root\Some\Name` the export `Name` of `directory/Some/Name.ts`. */
  addRoot(root: string, directory: string): void {
    this.names.roots.set(root.replace(/\\$/, ''), realPath(resolve(this.options.projectDir, directory)));
  }

  /** Reads a class or interface by its name, by the class object, or by a type met in another class. */
  reflect(target: string | Class | NamedType): ClassInfo {
    if (typeof target === 'function') {
      return this.read(this.declarationOf(target));
    }
    if (typeof target !== 'string') {
      return this.types.declarations.has(target.key) ? this.classes.read(target) : this.reflect(target.name);
    }
    const { declaration, reference } = this.names.find(target);
    const info = this.read(declaration);
    return info.kind === 'class' && reference !== undefined ? { ...info, reference } : info;
  }

  /** Like `reflect`, but undefined when nothing has that name. */
  find(name: string): ClassInfo | undefined {
    try {
      return this.reflect(name);
    } catch (error) {
      if (error instanceof ReflectionError && error.code === 'class_not_found') {
        return undefined;
      }
      throw error;
    }
  }

  /** How to import any export by its name, a function for instance: `helmet#default`, `App\Mail\createTransport`. */
  locateExport(name: string): ClassReference {
    const { file, exportName, packageReference } = this.names.locate(name);
    return packageReference ?? { file: runtimeFileOf(file) ?? file, export: exportName };
  }

  /** The classes and interfaces that a `.ts` or `.js` file declares and exports. */
  reflectFile(file: string): ClassInfo[] {
    const module = this.index.module(typesFileOf(realPath(file)));
    const exported = new Set(module.exports.values());
    return [...module.declarations]
      .filter(
        ([name, { type }]) => exported.has(name) && (type.startsWith('Class') || type === 'TSInterfaceDeclaration'),
      )
      .map(([name, node]) => this.read({ module, name, node }));
  }

  /** Whether `type` is, extends or implements `supertype`. */
  isSubtype(type: ClassInfo, supertype: string | Class | { readonly key: string }): boolean {
    const { key } = typeof supertype === 'object' ? supertype : this.reflect(supertype);
    return type.key === key || type.supertypes.has(key);
  }

  /** Imports the class object. */
  async load<T = object>(target: string | ClassInfo | NamedType): Promise<Class<T>> {
    const { kind, name, reference } = typeof target === 'string' ? this.reflect(target) : target;
    if (reference === undefined) {
      const reason =
        kind === 'interface' ? 'it is an interface, and a class is needed.' : 'its file does not export it.';
      throw new ReflectionError('class_not_found', `Cannot import ${name}: ${reason}`);
    }
    const loaded = await importClass<T>(reference);
    // A decorator factory that is used without a call puts its arrow function in the place of the class.
    if (loaded.prototype === undefined) {
      const message = `A decorator of ${name} lacks its parentheses. Write @Name() in place of @Name.`;
      throw new ReflectionError('class_not_found', message, { location: { file: reference.file } });
    }
    return loaded;
  }

  private read(declaration: Declaration): ClassInfo {
    const type = this.types.ofDeclaration(declaration, []);
    return this.classes.read(isNamedType(type) ? type : this.types.namedType(declaration));
  }

  private declarationOf(target: Class): Declaration {
    const file = locateClass(target);
    const module = file === undefined ? undefined : this.index.module(typesFileOf(file));
    const declaration =
      module && (this.index.lookup(module, [target.name]) ?? this.index.exported(module, target.name));
    if (!isDeclaration(declaration)) {
      const place = file === undefined ? 'a file' : displayPath(file);
      throw new ReflectionError(
        'class_not_found',
        `Cannot read the class ${target.name || '(anonymous)'}: declare and export it at the top level of ${place}.`,
      );
    }
    return declaration;
  }
}
