export { type Attribute, type AttributeDecorator, attributesOf, defineAttribute } from './attributes.ts';
export type { ClassInfo } from './ClassInfo.ts';
export type { Class } from './ClassReference.ts';
export { ReflectionError } from './ReflectionError.ts';
export { Reflector } from './Reflector.ts';
export type { TypeInfo } from './TypeInfo.ts';

/** @internal */
export type { AttributeUse } from './attributes.ts';
/** @internal */
export type { MethodInfo, ParameterInfo, PropertyInfo } from './ClassInfo.ts';
/** @internal */
export { type ClassReference, importClass } from './ClassReference.ts';
/** @internal */
export type { ReflectorOptions } from './Reflector.ts';
/** @internal */
export { isNamedType, type NamedType } from './TypeInfo.ts';
