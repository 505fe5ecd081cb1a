import type { SourceLocation } from '../support/index.ts';
import type { ClassReference } from './ClassReference.ts';
import type { NamedType, TypeInfo } from './TypeInfo.ts';

/** A parameter of a constructor or method. It is plain JSON. */
export interface ParameterInfo {
  /** Empty for a destructured parameter. */
  readonly name: string;
  /** For a rest parameter, the array type. */
  readonly type: TypeInfo;
  /** Whether it has a `?` or a default value. */
  readonly optional: boolean;
  readonly rest: boolean;
  readonly location: SourceLocation;
}

interface MemberInfo {
  readonly name: string;
  readonly visibility: 'public' | 'protected' | 'private';
  readonly static: boolean;
  /** The key of the class that declares it. */
  readonly declaredBy: string;
  readonly location: SourceLocation;
}

export interface MethodInfo extends MemberInfo {
  readonly parameters: readonly ParameterInfo[];
  readonly returnType: TypeInfo;
  /** Whether it is `async` or declared to return a promise. */
  readonly async: boolean;
}

/** A field, a constructor's parameter property or an accessor. */
export interface PropertyInfo extends MemberInfo {
  /** As declared, or as a literal or `new` initialiser shows. A `?` makes it nullable. */
  readonly type: TypeInfo;
  readonly optional: boolean;
  readonly readonly: boolean;
  readonly accessor: boolean;
}

/** A class or interface as its source declares it. Members include inherited ones, with type arguments filled in. */
export interface ClassInfo {
  readonly kind: 'class' | 'interface';
  /** The same for every way of naming this declaration. */
  readonly key: string;
  /** The name as config writes it: `App\Entity\User` or `some-package#Export`. */
  readonly name: string;
  readonly shortName: string;
  readonly location: SourceLocation;
  /** How to import it; undefined for an interface and for a class that is not exported. */
  readonly reference: ClassReference | undefined;
  readonly abstract: boolean;
  /** The class that it extends. */
  readonly parent: NamedType | undefined;
  /** Every class and interface that it extends or implements at any distance, by key. */
  readonly supertypes: ReadonlyMap<string, NamedType>;
  /** False when it extends something whose source cannot be read, so that it may have more members. */
  readonly complete: boolean;
  readonly constructorParameters: readonly ParameterInfo[];
  readonly methods: ReadonlyMap<string, MethodInfo>;
  readonly staticMethods: ReadonlyMap<string, MethodInfo>;
  readonly properties: ReadonlyMap<string, PropertyInfo>;
}
