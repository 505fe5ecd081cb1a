import type { ClassMetadata } from 'partita/mapping';
import type { MapEntityOptions } from '../attributes.ts';

type Values = Readonly<Record<string, unknown>>;

/** The fields and the associations with a foreign key. */
export function searchableProperties({ fields, associations }: ClassMetadata): string[] {
  const keys = Object.values(associations).filter(({ joinColumns }) => joinColumns.length > 0);
  return [...Object.keys(fields), ...keys.map(({ name }) => name)];
}

function isGiven(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number';
}

/**
 * The values that the argument `post` is looked up by: `{post}` as its id; or else every `{post_slug}` or
 * `{postSlug}`; or else every parameter that is named after a property.
 */
export function findCriteria(
  argument: string,
  metadata: ClassMetadata,
  { id, mapping }: MapEntityOptions,
  parameters: Values,
): Values | undefined {
  const [idProperty = '', second] = metadata.identifier;
  if (id !== undefined || mapping !== undefined) {
    const pairs = Object.entries({ ...mapping, ...(id !== undefined && { [id]: idProperty }) });
    const isComplete = pairs.length > 0 && pairs.every(([parameter]) => isGiven(parameters[parameter]));
    return isComplete ? Object.fromEntries(pairs.map(([from, to]) => [to, parameters[from]])) : undefined;
  }
  if (second === undefined && isGiven(parameters[argument])) {
    return { [idProperty]: parameters[argument] };
  }
  const properties = searchableProperties(metadata);
  const prefixed = (property: string): unknown =>
    parameters[`${argument}_${property}`] ??
    parameters[argument + property.replace(/^./, (first) => first.toUpperCase())];
  const plain = (property: string): unknown => parameters[property];
  return [prefixed, plain]
    .map((valueOf) =>
      properties.map((property) => [property, valueOf(property)] as const).filter(([, value]) => isGiven(value)),
    )
    .filter((found) => found.length > 0)
    .map((found) => Object.fromEntries(found))[0];
}
