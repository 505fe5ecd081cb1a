import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { PropertyMapping } from '../definition/PropertyMapping.ts';
import type { Catalogue } from '../factory/Catalogue.ts';
import type { ClassFinder } from '../factory/ClassFinder.ts';
import type { TargetResolver } from '../factory/TargetResolver.ts';
import type { PropertyMetadata } from '../metadata/FieldMetadata.ts';
import type { NamingStrategyInterface } from '../naming/NamingStrategyInterface.ts';

/** What the steps from final mappings to metadata share. */
export interface BuildContext {
  /** By full name, each after the entity that it extends. */
  readonly entities: ReadonlyMap<string, ClassMapping>;
  readonly catalogue: Catalogue;
  readonly classes: ClassFinder;
  readonly targets: TargetResolver;
  readonly naming: NamingStrategyInterface;
  readonly types: readonly string[];
}

export function describeProperty(entity: ClassMapping, { name, options, location }: PropertyMapping): PropertyMetadata {
  const added = !entity.info.properties.has(name);
  return { name, declaredBy: entity.name, added, extensions: options.extensions ?? {}, location };
}

/** The entity and those that it extends, topmost first. */
export function lineageOf(entity: ClassMapping): ClassMapping[] {
  return entity.parent === undefined ? [entity] : [...lineageOf(entity.parent), entity];
}
