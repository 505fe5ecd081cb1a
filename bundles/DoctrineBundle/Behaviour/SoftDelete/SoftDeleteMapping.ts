import { validateConfig } from 'partita/config';
import type { LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from 'partita/mapping';
import { z } from 'zod';
import { holds } from '../readSettings.ts';

const schema = z.object({ field: z.string().default('deletedAt') });

/** Gives each soft-deletable entity the nullable date that marks it. */
export class SoftDeleteMapping implements LoadClassMetadataListenerInterface {
  readonly extensions = ['softDeletable'];

  loadClassMetadata({ mapping }: LoadClassMetadataEvent): void {
    const misplaced = [...mapping.properties.values()].find(
      ({ options }) => options.extensions?.softDeletable !== undefined,
    );
    if (misplaced !== undefined) {
      throw mapping.error('"softDeletable" belongs on the class, not on a property.', misplaced.location);
    }
    const written = mapping.settings.extensions?.softDeletable;
    if (written === undefined) {
      return;
    }
    if (mapping.parent !== undefined) {
      throw mapping.error(`a hierarchy is soft-deletable as a whole. Mark its root, ${mapping.root.name}.`);
    }
    const { field } = validateConfig(schema, written ?? {}, `${mapping.name}: softDeletable`, mapping.location);
    mapping.configure({ extensions: { softDeletable: { field } } });
    const property = mapping.findProperty(field);
    if (property === undefined) {
      mapping.mapField(field, { type: 'datetime', nullable: true });
    } else if (holds(mapping, property, 'date')) {
      mapping.override(field, { nullable: true });
    } else {
      throw mapping.error(`"${field}" tells when the entity was removed, so it must be a Date.`, property.location);
    }
  }
}
