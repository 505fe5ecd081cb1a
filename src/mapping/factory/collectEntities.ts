import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { DeclaredClass } from '../drivers/DeclaredClass.ts';
import type { Catalogue } from './Catalogue.ts';
import { mergeMappings } from './mergeMappings.ts';
import type { Choices } from './TargetResolver.ts';

function isEntity({ mapping }: DeclaredClass): boolean {
  return mapping.type === 'entity';
}

function ownerOf({ mapping }: DeclaredClass): string {
  return mapping.name.split(/[\\#]/)[0]!;
}

/** Whether a subclass takes the place of the entity, so that it counts as a mapped superclass. */
function isReplaced(entity: DeclaredClass, catalogue: Catalogue, choices: Choices): boolean {
  const { mapping } = entity;
  const heirs = catalogue.all.filter(
    (other) => isEntity(other) && catalogue.ancestorsOf(other).findLast(isEntity) === entity,
  );
  const inherits = [...catalogue.ancestorsOf(entity), entity].some(
    (declared) => (declared.mapping.settings.inheritanceType ?? 'NONE') !== 'NONE',
  );
  const chosen = choices.get(mapping.info.key);
  if (chosen !== undefined && chosen.to.key !== mapping.info.key) {
    if (inherits && heirs.length > 1) {
      const problem = `${chosen.to.name} cannot replace it, because other entities of its hierarchy extend it too.`;
      throw mapping.error(`${problem} To give it more fields, write an extension.`, chosen.location);
    }
    return heirs.length > 0;
  }
  if (inherits || heirs.length === 0) {
    return false;
  }
  if (heirs.length === 1 && ownerOf(heirs[0]!) !== ownerOf(entity)) {
    return true;
  }
  throw mapping.error(
    `this entity is extended by ${heirs.map((heir) => heir.mapping.name).join(' and ')}. Give it an inheritance type, ` +
      'make it a mapped superclass, or name the class that replaces it under doctrine.orm.resolve_target_entities.',
  );
}

/** The entities with their mapped superclasses merged in, each after the entity that it extends. */
export function collectEntities(catalogue: Catalogue, choices: Choices): ClassMapping[] {
  // Looking at the ancestors brings in those that lie outside the mapped folders.
  catalogue.all.forEach((declared) => catalogue.ancestorsOf(declared));
  const kept = new Set(catalogue.all.filter((one) => isEntity(one) && !isReplaced(one, catalogue, choices)));
  const merged = new Map<DeclaredClass, ClassMapping>();
  const merge = (entity: DeclaredClass): ClassMapping => {
    if (!merged.has(entity)) {
      const ancestors = catalogue.ancestorsOf(entity);
      const parent = ancestors.findLast((ancestor) => kept.has(ancestor));
      const chain = [...ancestors.slice(parent === undefined ? 0 : ancestors.indexOf(parent) + 1), entity];
      merged.set(entity, mergeMappings(chain, parent && merge(parent)));
    }
    return merged.get(entity)!;
  };
  kept.forEach(merge);
  return [...merged.values()];
}
