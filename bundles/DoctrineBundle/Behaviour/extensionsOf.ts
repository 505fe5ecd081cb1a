import type { ClassMetadata } from 'partita/mapping';

/** The fields and associations that have settings under a name, with those settings. */
export function extensionsOf<Settings>(
  { fields, associations }: ClassMetadata,
  name: string,
): Array<[string, Settings]> {
  return [...Object.values(fields), ...Object.values(associations)]
    .filter(({ extensions }) => Object.hasOwn(extensions, name))
    .map((property) => [property.name, property.extensions[name] as Settings]);
}
