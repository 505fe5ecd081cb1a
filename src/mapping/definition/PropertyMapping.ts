import type { ClassInfo } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import type { AssociationKind } from '../metadata/AssociationMetadata.ts';
import type { AssociationOptions, EmbeddedOptions, FieldOptions, PolymorphicOptions } from './propertyOptions.ts';

/** Where a piece of mapping is written. Short class names in it are relative to `origin`. */
export interface Written {
  readonly origin: ClassInfo;
  readonly location: SourceLocation;
}

interface Mapped<Kind, Options> extends Written {
  readonly name: string;
  readonly kind: Kind;
  readonly options: Readonly<Options>;
}

export type FieldMapping = Mapped<'field', FieldOptions>;
export type EmbeddedMapping = Mapped<'embedded', EmbeddedOptions>;
export type PolymorphicMapping = Mapped<'polymorphic', PolymorphicOptions>;
export type AssociationMapping = Mapped<AssociationKind, AssociationOptions>;

/** A property as it is written, before defaults are filled in. */
export type PropertyMapping = FieldMapping | EmbeddedMapping | PolymorphicMapping | AssociationMapping;

export function isAssociation(property: PropertyMapping): property is AssociationMapping {
  return property.kind !== 'field' && property.kind !== 'embedded' && property.kind !== 'polymorphic';
}

export function isToMany({ kind }: Pick<PropertyMapping, 'kind'>): boolean {
  return kind === 'oneToMany' || kind === 'manyToMany';
}
