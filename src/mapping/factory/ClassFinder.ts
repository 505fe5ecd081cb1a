import { type Class, type ClassInfo, type NamedType, ReflectionError, type Reflector } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import type { Written } from '../definition/PropertyMapping.ts';
import type { ClassTarget } from '../definition/propertyOptions.ts';
import { MappingError } from '../MappingError.ts';

/** Finds the classes that mappings name, and puts the place of the mapping into the error when it cannot. */
export class ClassFinder {
  private readonly loaded = new Map<Class, ClassInfo>();
  private readonly byName = new Map<string, ClassInfo>();

  constructor(
    readonly reflector: Reflector,
    private readonly aliases: Readonly<Record<string, string>>,
  ) {}

  /** Lets mappings name a class, and what it extends or implements, by a short name. */
  remember(info: ClassInfo): void {
    for (const type of [info, ...info.supertypes.values()].filter(({ name }) => !this.byName.has(name))) {
      this.byName.set(type.name, 'supertypes' in type ? type : this.reflector.reflect(type));
    }
  }

  find(target: ClassTarget | NamedType, { origin, location }: Partial<Written>): ClassInfo {
    try {
      if (typeof target === 'string') {
        return this.findByName(target.replace(/^\\/, ''), origin);
      }
      if (typeof target === 'object') {
        return this.reflector.reflect(target);
      }
      // An arrow function has no prototype.
      const found = (target.prototype === undefined ? (target as () => Class)() : target) as Class;
      return this.loaded.get(found) ?? this.reflector.reflect(found);
    } catch (error) {
      throw this.located(error, location);
    }
  }

  /** Undefined for a class that its file does not export, such as a mixin's. */
  tryFind(target: Class): ClassInfo | undefined {
    try {
      return this.find(target, {});
    } catch (error) {
      if (error instanceof MappingError) {
        return undefined;
      }
      throw error;
    }
  }

  async load(info: ClassInfo, location: SourceLocation): Promise<Class> {
    try {
      const target = await this.reflector.load(info);
      this.loaded.set(target, info);
      return target;
    } catch (error) {
      throw this.located(error, location);
    }
  }

  private located(error: unknown, location: SourceLocation | undefined): unknown {
    return error instanceof ReflectionError
      ? new MappingError('unknown_entity', error.message, { location, cause: error })
      : error;
  }

  private findByName(name: string, origin: ClassInfo | undefined): ClassInfo {
    const [, alias = '', rest] = /^(\w+):(\w.*)$/.exec(name) ?? [];
    const fullName = Object.hasOwn(this.aliases, alias) ? `${this.aliases[alias]}\\${rest}` : name;
    if (/[\\#]/.test(fullName) || origin === undefined) {
      return this.byName.get(fullName) ?? this.reflector.reflect(fullName);
    }
    const sibling = origin.name.replace(origin.name.includes('\\') ? /[^\\]+$/ : /[^#]+$/, name);
    const inSameFile = origin.name.replace(/(#.*)?$/, `#${name}`);
    const namesakes = [...this.byName.values()].filter(({ shortName }) => shortName === name);
    const near = namesakes.find((info) => info.name === sibling || info.location.file === origin.location.file);
    return (
      near ??
      this.reflector.find(sibling) ??
      this.reflector.find(inSameFile) ??
      (namesakes.length === 1 ? namesakes[0]! : this.reflector.reflect(sibling))
    );
  }
}
