import { type EntityState, UNREAD } from '../entities/EntityState.ts';
import type { EntityModel, ReferenceModel, Slot } from '../model/EntityModel.ts';
import { keyOf } from '../model/identifiers.ts';
import { type Table, tableKey } from '../model/tablesOf.ts';
import { NewKey, storedTarget } from '../unit-of-work/changes.ts';
import type { EntityChange, FlushPlan } from '../unit-of-work/FlushPlan.ts';
import { layersOf } from './layers.ts';

type Tables = ReadonlyMap<string, Table>;

/** One update, all insertions, or all early deletions. */
export type Step = EntityChange | 'insert' | 'delete';

/** Columns of a row to set to NULL before anything else is written. */
export interface Release {
  readonly state: EntityState;
  readonly slots: readonly Slot[];
}

/** One step must come before another, unless the release is made. */
interface Tie {
  readonly first: Step;
  readonly next: Step;
  readonly release?: Release;
}

export interface WriteOrder {
  readonly releases: readonly Release[];
  /** Within a layer, rows are inserted, then updated, then deleted. */
  readonly layers: ReadonlyArray<readonly Step[]>;
  /** The deletions that cannot wait until the end, because another row takes a unique value of theirs. */
  readonly early: ReadonlySet<EntityState>;
}

/** The unique keys that the values take up, each as a text and with its slots. */
function claimsOf(model: EntityModel, values: readonly unknown[], tables: Tables): Array<[string, Slot[]]> {
  return model.holders.flatMap(({ metadata }) => {
    const table = tables.get(tableKey(metadata.table))!;
    const uniques = [table.primaryKey, ...table.indexes.filter((index) => index.unique).map((index) => index.columns)];
    return uniques.flatMap((columns): Array<[string, Slot[]]> => {
      const slots = columns.map((column) =>
        model.slots.find((each) => each.column === column && each.holder === metadata.name),
      );
      const key = slots.map((slot) => (slot === undefined ? null : values[slot.index]));
      const isClaim = key.every((value) => value !== null && value !== UNREAD && !(value instanceof NewKey));
      return isClaim ? [[JSON.stringify([table.key, columns, keyOf(key)]), slots as Slot[]]] : [];
    });
  });
}

/** Those of the slots whose columns may be NULL. */
export function releaseOf(state: EntityState, slots: readonly Slot[], tables: Tables): Release {
  const isNullable = ({ holder, column }: Slot): boolean => {
    const { metadata } = state.model.holders.find((each) => each.metadata.name === holder)!;
    return tables.get(tableKey(metadata.table))!.columns.get(column)!.nullable;
  };
  return { state, slots: slots.filter(isNullable) };
}

/** A row gives up a unique value before another takes it. The deleted ones among those rows are added to `early`. */
function uniqueTies({ insertions, updates, deletions }: FlushPlan, tables: Tables, early: Set<EntityState>): Tie[] {
  const takers = new Map<string, Step>();
  for (const change of [...insertions, ...updates]) {
    const step = change.state.status === 'new' ? 'insert' : change;
    claimsOf(change.state.model, change.values, tables).forEach(([claim]) => takers.set(claim, step));
  }
  const tiesOf = (first: Step, state: EntityState, written: readonly Slot[]): Tie[] =>
    claimsOf(state.model, state.snapshot, tables).flatMap(([claim, slots]) => {
      const next = takers.get(claim) ?? first;
      if (next === first) {
        return [];
      }
      if (first === 'delete') {
        early.add(state);
      }
      const changed = slots.filter((slot) => written.includes(slot));
      return [{ first, next, release: releaseOf(state, changed, tables) }];
    });
  return takers.size === 0
    ? []
    : [
        ...updates.flatMap((change) => tiesOf(change, change.state, change.slots)),
        ...deletions.flatMap((state) => tiesOf('delete', state, state.model.slots)),
      ];
}

function referencesOf({ toOnes }: EntityModel): ReferenceModel[] {
  return toOnes.filter((relation) => relation.kind === 'reference');
}

function onDeleteOf({ metadata }: ReferenceModel): string | undefined {
  return metadata.joinColumns[0]?.onDelete;
}

/** Whether the database may delete a row along with these. Of a row that is not loaded, only the class tells. */
function mayFallWith(start: EntityState, doomed: ReadonlySet<EntityState>): boolean {
  const cascading = (model: EntityModel): ReferenceModel[] =>
    referencesOf(model).filter((relation) => onDeleteOf(relation) === 'CASCADE');
  const states = new Set([start]);
  for (const state of states) {
    const isUnknown = !state.isLoaded || state.snapshot.includes(UNREAD);
    if (doomed.has(state) || (isUnknown && state.model.family.some((model) => cascading(model).length > 0))) {
      return true;
    }
    for (const relation of cascading(state.model)) {
      states.add(storedTarget(state, relation) ?? state);
    }
  }
  return false;
}

/** A row that moves leaves first: its key would stop an early deletion, or have the row deleted too. */
function departureTies(change: EntityChange, early: ReadonlySet<EntityState>, tables: Tables): Tie[] {
  const { state } = change;
  return referencesOf(state.model).flatMap((relation): Tie[] => {
    const slots = relation.slots.filter((slot) => change.slots.includes(slot));
    if (slots.length === 0 || onDeleteOf(relation) === 'SET NULL') {
      return [];
    }
    const old = storedTarget(state, relation);
    const isTied =
      old === undefined
        ? state.snapshot[slots[0]!.index] === UNREAD
        : early.has(old) || (onDeleteOf(relation) === 'CASCADE' && mayFallWith(old, early));
    return isTied ? [{ first: change, next: 'delete', release: releaseOf(state, slots, tables) }] : [];
  });
}

/** Each step comes as late as it can. Those that wait for each other share the first layer, and are `stuck`. */
function arrange(steps: readonly Step[], ties: readonly Tie[]): { layers: Step[][]; stuck: Step[] } {
  const byFirst = Map.groupBy(ties, ({ first }) => first);
  const { layers, stuck } = layersOf(steps, (step) => (byFirst.get(step) ?? []).map(({ next }) => ({ on: next })));
  return { layers: [stuck, ...layers.toReversed()], stuck };
}

/**
 * Rows are inserted, then updated, then deleted, except where one takes a unique value that another gives up. Rows that
 * wait for each other let go first, where they can. If they cannot, the usual order holds and the database refuses it.
 */
export function orderWrites(plan: FlushPlan, tables: Tables): WriteOrder {
  const { insertions, updates, deletions } = plan;
  const steps: Step[] = ['insert', ...updates, 'delete'];
  const early = new Set<EntityState>();
  const mayCollide = updates.length + deletions.length > 0 && insertions.length + updates.length + deletions.length > 1;
  const handovers = mayCollide ? uniqueTies(plan, tables, early) : [];
  if (handovers.length === 0) {
    return { releases: [], layers: [steps], early };
  }
  const refersToEarly = (state: EntityState): boolean =>
    state.model.toOnes.some((relation) => early.has(storedTarget(state, relation)!));
  for (let size = 0; size < early.size;) {
    size = early.size;
    deletions.filter(refersToEarly).forEach((state) => early.add(state));
  }
  const ties: Tie[] = [
    ...handovers,
    ...updates
      .filter(({ values }) => values.some((value) => value instanceof NewKey))
      .map((next) => ({ first: 'insert' as const, next })),
    ...(early.size === 0 ? [] : updates.flatMap((change) => departureTies(change, early, tables))),
  ];
  const stuck = new Set(arrange(steps, ties).stuck);
  const isCut = ({ next, release }: Tie): boolean =>
    stuck.has(next) && release !== undefined && release.slots.length > 0;
  const kept = ties.filter((tie) => !isCut(tie));
  return { releases: ties.filter(isCut).map(({ release }) => release!), layers: arrange(steps, kept).layers, early };
}
