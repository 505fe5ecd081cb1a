import type { ClassMapping } from '../definition/ClassMapping.ts';
import { type AssociationMapping, isToMany } from '../definition/PropertyMapping.ts';
import type { AssociationOptions } from '../definition/propertyOptions.ts';
import type {
  AssociationMetadata,
  CacheMetadata,
  Cascade,
  JoinTableMetadata,
} from '../metadata/AssociationMetadata.ts';
import { describeProperty, lineageOf } from './BuildContext.ts';
import type { KeyBuilder } from './KeyBuilder.ts';

const CASCADES: readonly Cascade[] = ['persist', 'remove', 'refresh', 'detach'];

export function cascadesOf({
  cascade = [],
  orphanRemoval,
}: Pick<AssociationOptions, 'cascade' | 'orphanRemoval'>): Cascade[] {
  return CASCADES.filter(
    (name) => cascade.includes(name) || cascade.includes('all') || (name === 'remove' && orphanRemoval),
  );
}

function regionOf({ root }: ClassMapping): string {
  return root.name.toLowerCase().replace(/\W+/g, '_');
}

export function cacheOf(entity: ClassMapping): CacheMetadata | undefined {
  const { cache } = entity.root.settings;
  return cache && { usage: cache.usage ?? 'READ_ONLY', region: cache.region ?? regionOf(entity) };
}

function joinTableOf(entity: ClassMapping, association: AssociationMapping, keys: KeyBuilder): JoinTableMetadata {
  const { mappedBy } = association.options;
  if (mappedBy === undefined) {
    return keys.joinTableOf(entity, association);
  }
  const owner = lineageOf(keys.targetOf(association)).find(({ properties }) => properties.has(mappedBy))!;
  const table = keys.joinTableOf(owner, owner.properties.get(mappedBy) as AssociationMapping);
  return { ...table, joinColumns: table.inverseJoinColumns, inverseJoinColumns: table.joinColumns };
}

export function buildAssociation(
  entity: ClassMapping,
  association: AssociationMapping,
  keys: KeyBuilder,
): AssociationMetadata {
  const { name, kind, options, location } = association;
  const { mappedBy, inversedBy, indexBy, cache } = options;
  const target = keys.targetOf(association);
  const [toMany, owning] = [isToMany(association), mappedBy === undefined];
  if (cache !== undefined && cacheOf(target) === undefined) {
    throw entity.error(`"${name}" is cached, but its target is not. Add @Cache() to ${target.root.name}.`, location);
  }
  return {
    ...describeProperty(entity, association),
    kind,
    target: target.name,
    toMany,
    owning,
    mappedBy,
    inversedBy,
    id: options.id ?? false,
    joinColumns: owning && !toMany ? keys.joinColumnsOf(entity, association) : [],
    joinTable: kind === 'manyToMany' ? joinTableOf(entity, association, keys) : undefined,
    cascade: cascadesOf(options),
    orphanRemoval: options.orphanRemoval ?? false,
    fetch: options.fetch ?? 'LAZY',
    orderBy: options.orderBy ?? {},
    indexBy,
    cache: cache && {
      usage: cache.usage ?? cacheOf(entity)?.usage ?? 'READ_ONLY',
      region: cache.region ?? `${regionOf(entity)}__${name}`,
    },
  };
}
