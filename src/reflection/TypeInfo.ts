import type { ClassReference } from './ClassReference.ts';

interface BaseType {
  /** The type as it is written, for messages. */
  readonly text: string;
  /** Whether `null` or `undefined` is allowed. They are left out of the rest of the description. */
  readonly nullable: boolean;
}

/** A declared class or interface. An alias that cannot be followed further, such as `A & B`, counts as an interface. */
export interface NamedType extends BaseType {
  readonly kind: 'class' | 'interface';
  /** The same for every mention of one declaration, through any import, alias or re-export. */
  readonly key: string;
  /** The name as config writes it: `App\Entity\User` or `some-package#Export`. */
  readonly name: string;
  readonly shortName: string;
  readonly reference?: ClassReference | undefined;
  readonly arguments: readonly TypeInfo[];
}

/** A declared type with its imports and aliases followed. It is plain JSON. */
export type TypeInfo =
  | NamedType
  | (BaseType &
      (
        | { readonly kind: 'string' | 'number' | 'boolean' | 'bigint' | 'object' | 'function' | 'void' }
        /** `any`, `unknown`, a free type parameter, no annotation, or what only a type checker could work out. */
        | { readonly kind: 'unknown' }
        /** An enum, a literal or a union of literals. */
        | { readonly kind: 'enum'; readonly values: ReadonlyArray<string | number> }
        | { readonly kind: 'array'; readonly element: TypeInfo }
        | { readonly kind: 'union'; readonly members: readonly TypeInfo[] }
        /** A name that is neither declared nor imported: `Date`, `Promise<T>`, `Record<K, V>`. */
        | { readonly kind: 'global'; readonly name: string; readonly arguments: readonly TypeInfo[] }
        /** An imported name whose declaration was not found; `reason` says why. */
        | { readonly kind: 'unresolved'; readonly reason: string }
      ));

/** Whether the type is a declared class or interface. */
export function isNamedType(type: TypeInfo): type is NamedType {
  return type.kind === 'class' || type.kind === 'interface';
}
