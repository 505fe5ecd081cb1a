import { isNamedType, type TypeInfo } from '../../reflection/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { PropertyMapping } from '../definition/PropertyMapping.ts';

/** The property's type in the class. That of a private one is ignored, as a `.d.ts` would not have it. */
export function declaredTypeOf(owner: ClassMapping, { name, origin }: PropertyMapping): TypeInfo | undefined {
  const declared = owner.info.properties.get(name) ?? origin.properties.get(name);
  return declared === undefined || declared.visibility === 'private' ? undefined : declared.type;
}

/** The `T` of `Ref<T>`, `Collection<T>` or `T[]`, or else the type itself. */
export function unwrap(type: TypeInfo): { wrapper: 'Ref' | 'Collection' | 'array' | undefined; inner: TypeInfo } {
  if (type.kind === 'array') {
    return { wrapper: 'array', inner: type.element };
  }
  const wrapper = isNamedType(type) && /^(?:Array)?(Ref|Collection)$/.exec(type.shortName)?.[1];
  const inner = isNamedType(type) ? type.arguments[0] : undefined;
  return wrapper && inner ? { wrapper: wrapper as 'Ref' | 'Collection', inner } : { wrapper: undefined, inner: type };
}
