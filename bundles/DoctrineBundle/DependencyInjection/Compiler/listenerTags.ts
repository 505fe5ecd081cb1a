import { validateConfig } from 'partita/config';
import { ContainerError, type TaggedService } from 'partita/dependency-injection';
import { didYouMean } from 'partita/support';
import { z } from 'zod';
import type { DoctrineConfig } from '../Section.ts';

export type Managers = DoctrineConfig['managers'];

/** What every listener's tag may have. `lazy` always holds. */
export const commonAttributes = {
  priority: z.number().default(0),
  connection: z.string().optional(),
  entity_manager: z.string().optional(),
  lazy: z.literal(true).optional(),
};

export function invalidListener({ id, definition }: TaggedService, problem: string): ContainerError {
  return new ContainerError('invalid_definition', `The listener "${id}" ${problem}`, { location: definition.location });
}

export function readTag<Shape extends z.ZodRawShape>(
  tagged: TaggedService,
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  const { id, definition, attributes } = tagged;
  if (definition.errors.length > 0) {
    throw definition.errors[0];
  }
  return validateConfig(z.object(shape), attributes, `${id}: tag`, definition.location);
}

/** The managers that a tag applies to: all, unless it names one or a connection. */
export function managersOf(tagged: TaggedService, managers: Managers): Managers {
  const { connection, entity_manager: manager } = tagged.attributes;
  const chosen = managers.filter(
    (one) => (manager ?? one.name) === one.name && (connection ?? one.connection) === one.connection,
  );
  if (chosen.length === 0) {
    const name = String(manager ?? connection);
    const hint = didYouMean(
      name,
      managers.flatMap((one) => [one.name, one.connection]),
    );
    throw invalidListener(tagged, `is for "${name}", but no entity manager has that name or connection.${hint}`);
  }
  return chosen;
}
