import type { EntityState } from '../entities/EntityState.ts';
import type { EntityModel } from '../model/EntityModel.ts';
import { keyOf } from '../model/identifiers.ts';
import { type Table, tableKey } from '../model/tablesOf.ts';
import { NewKey, storedTarget } from '../unit-of-work/changes.ts';
import type { EntityChange, FlushPlan } from '../unit-of-work/FlushPlan.ts';

/** A text for each unique key that the values take up. */
function claimsOf(model: EntityModel, values: readonly unknown[], tables: ReadonlyMap<string, Table>): string[] {
  return model.holders.flatMap(({ metadata }) => {
    const table = tables.get(tableKey(metadata.table))!;
    const uniques = [table.primaryKey, ...table.indexes.filter((index) => index.unique).map((index) => index.columns)];
    return uniques.flatMap((columns) => {
      const key = columns.map((column) => {
        const slot = model.slots.find((each) => each.column === column && each.holder === metadata.name);
        return slot === undefined ? null : values[slot.index];
      });
      const isClaim = key.every((value) => value !== null && typeof value !== 'symbol' && !(value instanceof NewKey));
      return isClaim ? [JSON.stringify([table.key, columns, keyOf(key)])] : [];
    });
  });
}

/**
 * Rows are inserted, then updated, then deleted. These must go first all the same, because they give up a unique value
 * that another row takes in the same flush.
 */
export function findEarlyChanges(
  { insertions, updates, deletions }: FlushPlan,
  tables: ReadonlyMap<string, Table>,
): { updates: Set<EntityChange>; deletions: Set<EntityState> } {
  const early = { updates: new Set<EntityChange>(), deletions: new Set<EntityState>() };
  if (updates.length + deletions.length === 0 || insertions.length + updates.length + deletions.length === 1) {
    return early;
  }
  const takers = new Map<string, EntityState>();
  for (const { state, values } of [...insertions, ...updates]) {
    claimsOf(state.model, values, tables).forEach((claim) => takers.set(claim, state));
  }
  const isInTheWay = (state: EntityState): boolean =>
    takers.size > 0 &&
    claimsOf(state.model, state.snapshot, tables).some((claim) => (takers.get(claim) ?? state) !== state);
  const refersToEarly = (state: EntityState): boolean =>
    state.model.toOnes.some((relation) => early.deletions.has(storedTarget(state, relation)!));

  for (let due = deletions.filter(isInTheWay); due.length > 0;) {
    due.forEach((state) => early.deletions.add(state));
    due = deletions.filter((state) => !early.deletions.has(state) && refersToEarly(state));
  }
  for (const change of updates) {
    const { state, values } = change;
    const isDue = isInTheWay(state) || (early.deletions.size > 0 && refersToEarly(state));
    if (isDue && !values.some((value) => value instanceof NewKey)) {
      early.updates.add(change);
    }
  }
  return early;
}
