import { createHash } from 'node:crypto';
import type { CompiledCache, ResourceSet } from '../../config/index.ts';
import {
  type Class,
  type ClassInfo,
  type NamedType,
  type ParameterInfo,
  type PropertyInfo,
  Reflector,
  type ReflectorOptions,
} from '../../reflection/index.ts';

/** What reading needs to know of a class or interface. It is plain JSON. */
export interface Declaration {
  readonly abstract: boolean;
  readonly parameters: readonly ParameterInfo[];
  readonly properties: readonly PropertyInfo[];
}

/** A type, after those that led to it. One that is not exported can be found only that way. */
export type Trail = ReadonlyArray<Class | NamedType>;

export interface DeclaredTypesOptions extends Omit<ReflectorOptions, 'resources'> {
  /** With it, source is read once and not by every process. */
  cache?: CompiledCache | undefined;
}

function reflectTrail(reflector: Reflector, trail: Trail): Declaration {
  let declaration: Declaration | undefined;
  for (const type of trail) {
    if (typeof type !== 'function') {
      // Once the reflector has met a declaration, it can fill in type arguments.
      reflector.find(type.name);
    }
    const info: ClassInfo = reflector.reflect(type);
    const properties = [...info.properties.values()].filter((property) => !property.static);
    // Types are read on demand, and this is what makes the reflector meet them.
    const json = JSON.stringify({ abstract: info.abstract, parameters: info.constructorParameters, properties });
    declaration = JSON.parse(json) as Declaration;
  }
  return declaration!;
}

export function identityOf(type: NamedType): string {
  return `${type.key}${type.arguments.length > 0 ? JSON.stringify(type.arguments) : ''}`;
}

/** Reads the declared fields of classes from their source. */
export class DeclaredTypes {
  constructor(private readonly options: DeclaredTypesOptions) {}

  of(trail: Trail): Declaration {
    const { cache, ...settings } = this.options;
    const type = trail.at(-1)!;
    const compile = (resources?: ResourceSet): Declaration =>
      reflectTrail(new Reflector({ ...settings, resources }), trail);
    if (cache === undefined) {
      return compile();
    }
    const identity = typeof type === 'function' ? `${Reflector.fileOf(type)}#${type.name}` : identityOf(type);
    return cache.getSync(`serializer/${createHash('sha256').update(identity).digest('hex').slice(0, 32)}`, compile);
  }
}
