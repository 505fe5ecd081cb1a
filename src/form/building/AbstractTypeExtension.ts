import { type TypeClass, TypeSteps } from './AbstractType.ts';

/** Changes types that it does not own, and every type that has one of them as a parent. */
export abstract class AbstractTypeExtension<T = unknown, Own = object> extends TypeSteps<T, Own> {
  abstract readonly extendedTypes: readonly TypeClass[];
}
