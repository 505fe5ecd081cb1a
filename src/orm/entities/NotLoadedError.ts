import { describeEntity } from '../model/identifiers.ts';
import { OrmError } from '../OrmError.ts';
import type { EntityState } from './EntityState.ts';

/** The function that loads an entity or a collection, or what an error missed. Templates know it by this name. */
export const LOAD = Symbol.for('partita.load');

/** Something was read that the database has not been asked for yet. */
export class NotLoadedError extends OrmError {
  /** @internal */
  constructor(message: string, load: () => Promise<unknown>) {
    super('not_loaded', message);
    Object.defineProperty(this, LOAD, { value: load });
  }
}

export class EntityNotFoundError extends OrmError {
  /** @internal */
  constructor({ model, id }: Pick<EntityState, 'model' | 'id'>) {
    super('entity_not_found', `There is no ${describeEntity(model, id)}: its row is gone, or a filter hides it.`);
  }
}

export function relationNotLoaded(owner: EntityState, property: string): NotLoadedError {
  return new NotLoadedError(
    `${owner.model.name}.${property} is not loaded. Call await load(entity, '${property}') first, ` +
      `pass { load: ['${property}'] } to the finder, or join and select it in the query.`,
    () => owner.identityMap.loader.loadWithSiblings(owner, property),
  );
}
