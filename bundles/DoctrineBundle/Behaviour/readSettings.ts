import { validateConfig } from 'partita/config';
import type { ClassMapping, JsonValue } from 'partita/mapping';
import { didYouMean, type SourceLocation } from 'partita/support';
import type { z } from 'zod';

type Property = NonNullable<ReturnType<ClassMapping['findProperty']>>;

/** The properties of an entity that use a behaviour. Their settings are checked, and stored with their defaults. */
export function readSettings<Settings extends object>(
  mapping: ClassMapping,
  behaviour: string,
  schema: z.ZodType<Settings>,
): Array<{ property: Property; settings: Settings }> {
  if (mapping.settings.extensions?.[behaviour] !== undefined) {
    throw mapping.error(`"${behaviour}" belongs on a property, not on the class.`);
  }
  return [...mapping.properties.values()].flatMap((property) => {
    const { name, options, location } = property;
    const written = options.extensions?.[behaviour];
    if (written === undefined) {
      return [];
    }
    const settings = validateConfig(schema, written ?? {}, `${mapping.name}.${name}: ${behaviour}`, location);
    mapping.override(name, { extensions: { [behaviour]: settings as JsonValue } });
    return [{ property, settings }];
  });
}

export function assertMapped(mapping: ClassMapping, names: readonly string[], location: SourceLocation): void {
  const unknown = names.find((name) => mapping.findProperty(name) === undefined);
  if (unknown !== undefined) {
    throw mapping.error(
      `"${unknown}" is not a mapped property.${didYouMean(unknown, mapping.properties.keys())}`,
      location,
    );
  }
}

/** Whether a field's mapping or, failing that, its declaration says that it is text or a date. */
export function holds(mapping: ClassMapping, property: Property, what: 'text' | 'date'): boolean {
  if (property.kind !== 'field') {
    return false;
  }
  const declared = (mapping.info.properties.get(property.name) ?? property.origin.properties.get(property.name))?.type;
  const inferred = declared?.kind === 'global' && declared.name === 'Date' ? 'datetime' : (declared?.kind ?? 'string');
  return (what === 'date' ? /^date(time|_|$)/ : /string$|^text$/).test(property.options.type ?? inferred);
}
