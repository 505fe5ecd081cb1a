export {
  type Attribute,
  type AttributeDecorator,
  attributesOf,
  type AttributeUse,
  defineAttribute,
} from './attributes.ts';
export type { ClassInfo, MethodInfo, ParameterInfo, PropertyInfo } from './ClassInfo.ts';
export { type Class, type ClassReference, importClass } from './ClassReference.ts';
export { ReflectionError } from './ReflectionError.ts';
export { Reflector, type ReflectorOptions } from './Reflector.ts';
export { isNamedType, type NamedType, type TypeInfo } from './TypeInfo.ts';
