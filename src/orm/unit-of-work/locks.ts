import type { EntityState } from '../entities/EntityState.ts';
import { EntityNotFoundError } from '../entities/NotLoadedError.ts';
import { LockMode } from '../LockMode.ts';
import { type EntityModel, readField } from '../model/EntityModel.ts';
import { describeEntity, toComparable, toDatabase } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OptimisticLockError, OrmError } from '../OrmError.ts';

export function isPessimistic(mode: LockMode | undefined): boolean {
  return mode === LockMode.PESSIMISTIC_READ || mode === LockMode.PESSIMISTIC_WRITE;
}

export function assertLockable(context: OrmContext, model: EntityModel, mode: LockMode | undefined): void {
  if (mode !== undefined && !Object.values(LockMode).includes(mode)) {
    throw new OrmError('invalid_criteria', `${JSON.stringify(mode)} is no lock mode. Use one of LockMode.`);
  }
  if (isPessimistic(mode) && !context.connection.isTransactionActive) {
    throw new OrmError(
      'transaction_required',
      `A pessimistic lock on ${model.name} lasts until the transaction ends, and there is none. Take it inside transactional().`,
    );
  }
  if (mode === LockMode.OPTIMISTIC && model.version === undefined) {
    throw new OrmError('not_versioned', `${model.name} cannot be locked optimistically. Give it a @Version() field.`);
  }
}

export async function lockEntity(state: EntityState, mode: LockMode, version: unknown): Promise<void> {
  const { model, identityMap, id } = state;
  assertLockable(identityMap.context, model, mode);
  if (mode === LockMode.OPTIMISTIC) {
    await identityMap.loader.loadWithSiblings(state);
    assertVersion(state, version);
  } else if (isPessimistic(mode) && state.status !== 'new') {
    const rows = await identityMap.loader.select(model.root).whereIds([id!]).lock(mode).rows();
    if (rows.length === 0) {
      throw new EntityNotFoundError(state);
    }
  }
}

export function assertVersion({ entity, model, id }: EntityState, expected: unknown): void {
  const { version } = model;
  if (expected === undefined || version === undefined) {
    return;
  }
  const actual = toDatabase(model, version, readField(entity, version));
  const wanted = toComparable(model, version, expected);
  if (actual !== wanted) {
    throw new OptimisticLockError(
      entity,
      `${describeEntity(model, id)} has been changed by someone else: it is at version ${actual}, not ${wanted}.`,
    );
  }
}
