import type { ClassOptions, IndexOptions, LifecycleMethods, MappingType } from './classOptions.ts';
import type { Class } from '../../reflection/index.ts';
import type { AssociationOptions, EmbeddedOptions, FieldOptions, PolymorphicOptions } from './propertyOptions.ts';

type ByProperty<T, Options> = { readonly [Name in keyof T & string]?: Options };
type Indexes = readonly IndexOptions[] | Readonly<Record<string, IndexOptions>>;

/** The mapping of one class, with the keys of an `.orm.yml` file. */
export interface MappingDefinition<T = Record<string, unknown>> extends ClassOptions {
  /** `entity` by default. */
  type?: MappingType;
  id?: ByProperty<T, FieldOptions & { associationKey?: boolean }>;
  fields?: ByProperty<T, FieldOptions>;
  embedded?: ByProperty<T, EmbeddedOptions>;
  oneToOne?: ByProperty<T, AssociationOptions>;
  manyToOne?: ByProperty<T, AssociationOptions>;
  oneToMany?: ByProperty<T, AssociationOptions>;
  manyToMany?: ByProperty<T, AssociationOptions>;
  polymorphic?: ByProperty<T, PolymorphicOptions>;
  indexes?: Indexes;
  uniqueConstraints?: Indexes;
  attributeOverride?: Readonly<Record<string, FieldOptions>>;
  associationOverride?: ByProperty<T, AssociationOptions>;
  lifecycleCallbacks?: LifecycleMethods;
  /** By the listener's class name. */
  entityListeners?: Readonly<Record<string, LifecycleMethods>>;
}

export interface DefinedMapping {
  readonly target: Class | string;
  readonly definition: MappingDefinition;
}

/** The default export of an `.orm.ts` file, alone or in a list. */
export function defineMapping<T extends object = Record<string, unknown>>(
  target: Class<T> | string,
  definition: MappingDefinition<NoInfer<T>>,
): DefinedMapping {
  return { target, definition };
}
