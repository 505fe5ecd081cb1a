import { isNamedType } from '../../reflection/index.ts';
import { didYouMean, formatLocation } from '../../support/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import { type AssociationMapping, isAssociation } from '../definition/PropertyMapping.ts';
import type { AssociationOptions } from '../definition/propertyOptions.ts';
import type { AssociationKind } from '../metadata/AssociationMetadata.ts';
import { type FaultHandler, tolerate } from '../tolerate.ts';
import { isSubtype } from './TargetResolver.ts';

type Entities = ReadonlyMap<string, ClassMapping>;

const OPPOSITE: Record<AssociationKind, AssociationKind> = {
  oneToOne: 'oneToOne',
  manyToOne: 'oneToMany',
  oneToMany: 'manyToOne',
  manyToMany: 'manyToMany',
};
const OWNING_ONLY = ['inversedBy', 'joinColumn', 'joinColumns', 'joinTable', 'id'] as const;
const REFUSED: Record<AssociationKind, ReadonlyArray<keyof AssociationOptions>> = {
  oneToOne: ['joinTable', 'orderBy', 'indexBy'],
  manyToOne: ['joinTable', 'orderBy', 'indexBy', 'mappedBy', 'orphanRemoval'],
  oneToMany: OWNING_ONLY,
  manyToMany: ['joinColumn', 'joinColumns', 'id'],
};

function associationsOf(mapping: ClassMapping): AssociationMapping[] {
  return [...mapping.properties.values()].filter(isAssociation);
}

function checkOptions(mapping: ClassMapping, { name, kind, options, location }: AssociationMapping): void {
  const refused = REFUSED[kind].find((key) => options[key]);
  if (refused !== undefined) {
    throw mapping.error(`"${name}" is a ${kind}, which cannot have "${refused}". Remove it.`, location);
  }
  const misplaced = options.mappedBy === undefined ? undefined : OWNING_ONLY.find((key) => options[key]);
  if (misplaced !== undefined) {
    throw mapping.error(`"${name}" has "mappedBy", so "${misplaced}" belongs on the other side.`, location);
  }
  if (kind === 'oneToMany' && options.mappedBy === undefined) {
    throw mapping.error(`"${name}" needs "mappedBy": the manyToOne of its target that refers back.`, location);
  }
}

function linkInverseSide(mapping: ClassMapping, inverse: AssociationMapping, entities: Entities): void {
  const { name, kind, location } = inverse;
  const { mappedBy = '', targetEntity } = inverse.options;
  let holder = entities.get(targetEntity as string)!;
  const start = `"${name}" is mapped by ${holder.name}.${mappedBy}, which`;
  const owning = holder.findProperty(mappedBy);
  if (owning === undefined) {
    const hint = didYouMean(mappedBy, holder.properties.keys()) || ` Map it as a ${OPPOSITE[kind]}.`;
    throw mapping.error(`${start} is not mapped.${hint}`, location);
  }
  if (!isAssociation(owning) || owning.kind !== OPPOSITE[kind] || owning.options.mappedBy !== undefined) {
    throw mapping.error(`${start} must be a ${OPPOSITE[kind]} without "mappedBy".`, location);
  }
  const back = entities.get(owning.options.targetEntity as string)!;
  if (!isSubtype(mapping.info, back.info)) {
    throw mapping.error(`${start} refers to ${back.name}, not to this entity.`, location);
  }
  const { inversedBy } = owning.options;
  if (inversedBy !== undefined && inversedBy !== name && back.findProperty(inversedBy) === undefined) {
    throw mapping.error(`${start} says "inversedBy: ${inversedBy}". Make the two agree.`, location);
  }
  if (inversedBy === undefined && back === mapping) {
    while (!holder.properties.has(mappedBy)) {
      holder = holder.parent!;
    }
    holder.override(mappedBy, { inversedBy: name });
  }
}

function linkOwningSide(mapping: ClassMapping, owning: AssociationMapping, entities: Entities): void {
  const { name, kind, location } = owning;
  const { inversedBy = '', targetEntity } = owning.options;
  const target = entities.get(targetEntity as string)!;
  const inverse = target.findProperty(inversedBy);
  if (inverse === undefined) {
    const declared = target.info.properties.get(inversedBy)?.type;
    if (declared !== undefined && declared.kind !== 'unknown' && !isNamedType(declared)) {
      const problem = `"${name}" is inversed by ${target.name}.${inversedBy}, which is declared as ${declared.text}.`;
      throw mapping.error(`${problem} Declare it as a Collection or a Ref, or choose another "inversedBy".`, location);
    }
    target.mapProperty(OPPOSITE[kind], inversedBy, { targetEntity: mapping.name, mappedBy: name }, location);
    return;
  }
  const back = isAssociation(inverse) && inverse.options.mappedBy === name && inverse.options.targetEntity;
  if (!back || !isSubtype(entities.get(back as string)!.info, mapping.info)) {
    throw mapping.error(
      `"${name}" is inversed by ${target.name}.${inversedBy}, which ${formatLocation(inverse.location)} maps as ` +
        `something else. Give that "mappedBy: ${name}" and this entity as its target, or choose another "inversedBy".`,
      location,
    );
  }
}

/** Makes the two sides of each association agree, and adds the inverse sides that their entities do not map. */
export function linkSides(entities: Entities, onFault?: FaultHandler): void {
  const each = (visit: (mapping: ClassMapping, association: AssociationMapping) => unknown): void => {
    entities.forEach((mapping) => associationsOf(mapping).forEach((association) => visit(mapping, association)));
  };
  // An inverse side has no column, so the tables are the same without it.
  each((mapping, side) => {
    const isInverse = side.kind === 'oneToMany' || (side.kind !== 'manyToOne' && side.options.mappedBy !== undefined);
    if (!tolerate(isInverse ? onFault : undefined, () => checkOptions(mapping, side))) {
      mapping.properties.delete(side.name);
    }
  });
  each((mapping, side) => {
    if (side.options.mappedBy !== undefined && !tolerate(onFault, () => linkInverseSide(mapping, side, entities))) {
      mapping.properties.delete(side.name);
    }
  });
  each((mapping, side) => {
    const { inversedBy, ...options } = side.options;
    if (inversedBy !== undefined && !tolerate(onFault, () => linkOwningSide(mapping, side, entities))) {
      mapping.properties.set(side.name, { ...side, options });
    }
  });
}
