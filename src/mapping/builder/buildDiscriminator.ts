import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { DiscriminatorMetadata } from '../metadata/ClassMetadata.ts';
import type { BuildContext } from './BuildContext.ts';

const ROOT_ONLY = ['inheritanceType', 'discriminatorColumn', 'discriminatorMap', 'cache'] as const;

function checkSubclass(entity: ClassMapping): void {
  const { root, settings, written } = entity;
  const keys = root.settings.inheritanceType === 'JOINED' ? ROOT_ONLY : ([...ROOT_ONLY, 'table'] as const);
  const misplaced = keys.find(
    (key) => settings[key] !== undefined && JSON.stringify(settings[key]) !== JSON.stringify(root.settings[key]),
  );
  if (misplaced !== undefined) {
    const problem = `"${misplaced}" belongs on ${root.name}, the root of its hierarchy. Remove it here.`;
    throw entity.error(problem, written.get(misplaced)?.location);
  }
  const id = [...entity.properties.values()].find(({ options }) => 'id' in options && options.id);
  if (id !== undefined) {
    throw entity.error(`"${id.name}" cannot be an id: a hierarchy has that of its root, ${root.name}.`, id.location);
  }
}

function buildMap(root: ClassMapping, { classes, targets, entities }: BuildContext): Map<string, ClassMapping> {
  const { discriminatorMap } = root.settings;
  const map = new Map<string, ClassMapping>();
  for (const [value, target] of Object.entries(discriminatorMap ?? {})) {
    const written = root.written.get('discriminatorMap')!;
    const entity = targets.resolve(classes.find(target, written), 'The discriminator map', written.location);
    if (entity.root !== root) {
      throw root.error(`the discriminator map names ${entity.name}, which does not extend it.`, written.location);
    }
    map.set(value, entity);
  }
  const isAutomatic =
    discriminatorMap === undefined && (root.settings.discriminatorColumn?.type ?? 'string') === 'string';
  for (const entity of [...entities.values()].filter((other) => other.root === root)) {
    const own = entity.settings.discriminatorValue?.toString();
    if (own === undefined && (entity.info.abstract || [...map.values()].includes(entity))) {
      continue;
    }
    if (own === undefined && !isAutomatic) {
      throw entity.error(
        `it is not in the discriminator map of ${root.name}. Add it there, or give it a discriminator value.`,
      );
    }
    const value = own ?? entity.namedAfter.toLowerCase();
    const rival = map.get(value);
    if (rival !== undefined && rival !== entity) {
      throw entity.error(`its discriminator value "${value}" is that of ${rival.name}. Give it another.`);
    }
    map.set(value, entity);
  }
  return map;
}

export function buildDiscriminator(entity: ClassMapping, context: BuildContext): DiscriminatorMetadata | undefined {
  const { root } = entity;
  const { inheritanceType = 'NONE', discriminatorColumn = {} } = root.settings;
  if (inheritanceType === 'NONE') {
    const stray = [...root.written].find(([key]) => key.startsWith('discriminator'));
    if (stray !== undefined) {
      throw root.error(`"${stray[0]}" needs an inheritance type: SINGLE_TABLE or JOINED.`, stray[1].location);
    }
    if (root.info.abstract) {
      throw root.error(
        'an abstract class cannot be loaded. Make it a mapped superclass, or give it an inheritance type.',
      );
    }
    return undefined;
  }
  if (entity !== root) {
    checkSubclass(entity);
  }
  const { name = 'dtype', type = 'string', length, options = {}, columnDefinition } = discriminatorColumn;
  const map = [...buildMap(root, context)];
  return {
    column: { name, type, length: length ?? (type === 'string' ? 255 : undefined), options, columnDefinition },
    map: Object.fromEntries(map.map(([value, member]) => [value, member.name])),
    value: map.find(([, member]) => member === entity)?.[0],
  };
}
