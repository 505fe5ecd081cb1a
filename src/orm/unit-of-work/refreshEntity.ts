import { type EntityState, stateOf } from '../entities/EntityState.ts';
import type { LockMode } from '../LockMode.ts';
import { OrmError } from '../OrmError.ts';
import { assertLockable } from './locks.ts';
import { cascades, relatedEntities } from './related.ts';

/** Reads an entity anew, and those in memory that the refresh cascades to. */
export async function refreshEntity(root: EntityState, lock: LockMode | undefined): Promise<void> {
  const { identityMap, model } = root;
  if (root.status === 'new') {
    throw new OrmError('not_persisted', `A new ${model.name} has no row to be refreshed from. Flush it first.`);
  }
  assertLockable(identityMap.context, model, lock);
  const states = new Set([root]);
  for (const state of states) {
    const relations = [...state.model.relations.values()].filter((relation) => cascades(relation, 'refresh'));
    for (const related of relations.flatMap((relation) => relatedEntities(state, relation)).map(stateOf)) {
      if (related?.identityMap === identityMap && related.status === 'managed' && related.isLoaded) {
        states.add(related);
      }
    }
  }
  for (const state of states) {
    state.writes = undefined;
    await identityMap.loader.refresh(state, lock);
  }
}
