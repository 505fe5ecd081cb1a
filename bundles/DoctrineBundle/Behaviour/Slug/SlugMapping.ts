import type { ClassMapping, LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from 'partita/mapping';
import { z } from 'zod';
import { assertMapped, holds, readSettings } from '../readSettings.ts';

function isPattern(source: string): boolean {
  try {
    return new RegExp(source, 'u') instanceof RegExp;
  } catch {
    return false;
  }
}

function isMadeOnInsert(mapping: ClassMapping, name: string): boolean {
  const property = mapping.findProperty(name)!;
  const generator = property.kind === 'field' ? property.options.generator : undefined;
  return generator !== undefined && ['AUTO', 'IDENTITY'].includes(generator.strategy ?? 'AUTO');
}

const schema = z.object({
  fields: z.array(z.string()).min(1),
  updatable: z.boolean().default(false),
  unique: z.boolean().default(true),
  scope: z.array(z.string()).default([]),
  separator: z.enum(['-', '_', '.']).default('-'),
  reserved: z.string().refine(isPattern, 'expected a regular expression, such as "new|search"').default(''),
});

/** Checks the sluggable fields, and has the database keep them unique. */
export class SlugMapping implements LoadClassMetadataListenerInterface {
  readonly extensions = ['sluggable'];

  loadClassMetadata({ mapping }: LoadClassMetadataEvent): void {
    for (const { property, settings } of readSettings(mapping, 'sluggable', schema)) {
      const { name, location } = property;
      if (!holds(mapping, property, 'text')) {
        throw mapping.error(`"${name}" is sluggable, so it must be a string.`, location);
      }
      assertMapped(mapping, [...settings.fields, ...settings.scope], location);
      const relation = settings.fields.find((field) => mapping.findProperty(field)!.kind !== 'field');
      if (relation !== undefined) {
        throw mapping.error(`the slug "${name}" cannot be made from "${relation}", which is not a field.`, location);
      }
      const id = settings.fields.find((field) => isMadeOnInsert(mapping, field));
      if (id !== undefined) {
        throw mapping.error(
          `the slug "${name}" cannot be made from "${id}", which has no value before the insert. Put the id in the route instead.`,
          location,
        );
      }
      if (settings.unique && settings.scope.length > 0) {
        mapping.addUniqueConstraint({ fields: [...settings.scope, name] }, location);
      } else if (settings.unique) {
        mapping.override(name, { unique: true });
      }
    }
  }
}
