import type { EntityState } from '../entities/EntityState.ts';
import type { EntityModel, Id } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import { OrmError } from '../OrmError.ts';
import type { IdentityMap } from './IdentityMap.ts';

/** Only the flush finds the orphans and the targets of a cascade, whose ids are then free. */
function mayYetBeRemoved({ model, identityMap, status }: EntityState): boolean {
  const relations = identityMap.context.models.all.flatMap((owner) => [...owner.relations.values()]);
  return (
    status === 'managed' &&
    relations.some(
      (each) => each.kind !== 'polymorphic' && each.metadata.cascade.includes('remove') && model.isA(each.target),
    )
  );
}

/** Refuses a new entity that has the id of another. The flush passes the new one's `state`, for the final check. */
export function assertIdIsFree(
  identityMap: IdentityMap,
  model: EntityModel,
  id: Id | undefined,
  state?: EntityState,
): void {
  const rival = id && identityMap.get(model, id);
  const isTaken = rival !== undefined && rival !== state && rival.status !== 'removed' && rival.isLoaded;
  if (isTaken && (state !== undefined || !mayYetBeRemoved(rival))) {
    throw new OrmError(
      'duplicate_id',
      `A new ${model.name} has the id of ${describeEntity(rival.model, id)}, which exists. Change that one, or remove it first.`,
    );
  }
}
