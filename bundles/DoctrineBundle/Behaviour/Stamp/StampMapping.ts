import type { ClassMapping, LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from 'partita/mapping';
import { z } from 'zod';
import { assertMapped, holds, readSettings } from '../readSettings.ts';
import { StampListener } from './StampListener.ts';

const schema = z
  .object({
    on: z.enum(['create', 'update', 'change']),
    field: z.string().optional(),
    value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  })
  .refine(
    ({ on, field, value }) => (on === 'change' ? field : (field ?? value) === undefined),
    '"on: change" goes with "field", and the others do not',
  );

function isInRow(mapping: ClassMapping, name: string): boolean {
  const property = mapping.findProperty(name)!;
  return property.kind === 'oneToOne' ? property.options.mappedBy === undefined : !property.kind.endsWith('ToMany');
}

/** Checks the timestampable and blameable properties, and attaches their listener. */
export class StampMapping implements LoadClassMetadataListenerInterface {
  readonly extensions = ['timestampable', 'blameable'];

  constructor(private readonly hasBlameProvider: boolean) {}

  loadClassMetadata({ mapping }: LoadClassMetadataEvent): void {
    const times = readSettings(mapping, 'timestampable', schema);
    const users = readSettings(mapping, 'blameable', schema);
    for (const { property } of times.filter(({ property }) => !holds(mapping, property, 'date'))) {
      throw mapping.error(`"${property.name}" is timestampable, so it must be a Date.`, property.location);
    }
    for (const { property } of users) {
      if (property.kind !== 'manyToOne' && !holds(mapping, property, 'text')) {
        throw mapping.error(
          `"${property.name}" is blameable, so it must be a string or a many-to-one.`,
          property.location,
        );
      }
      if (!this.hasBlameProvider) {
        const fix = 'Add SecurityBundle, or register a service that implements BlameProviderInterface.';
        throw mapping.error(
          `"${property.name}" is blameable, but nothing tells the current user. ${fix}`,
          property.location,
        );
      }
    }
    for (const { property, settings } of [...times, ...users]) {
      assertMapped(mapping, settings.field === undefined ? [] : [settings.field], property.location);
      if (settings.field !== undefined && !isInRow(mapping, settings.field)) {
        throw mapping.error(
          `"${property.name}" cannot watch "${settings.field}", whose changes do not update this entity's row. Set it yourself.`,
          property.location,
        );
      }
      mapping.addEntityListener(StampListener);
    }
  }
}
