import { contentsOf } from '../collections/Collection.ts';
import type { CollectionContents } from '../collections/CollectionContents.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { RemoteModel, Slot } from '../model/EntityModel.ts';
import { changedSlots, valuesOf } from './changes.ts';
import { isAssigned, obeyOwningSide } from './related.ts';
import type { UnitOfWork } from './UnitOfWork.ts';
import { applyDefaults, assertWritable } from './writable.ts';

export interface EntityChange {
  readonly state: EntityState;
  /** By slot. Where a column refers to an entity that is inserted in the same flush, it is a `NewKey`. */
  readonly values: unknown[];
  /** Those to write. An update has none when only a many-to-many has changed. */
  readonly slots: readonly Slot[];
}

/** A change to the owning side of a many-to-many. */
export interface CollectionChange {
  readonly state: EntityState;
  readonly relation: RemoteModel;
  readonly added: readonly object[];
  readonly removed: readonly object[];
  /** Whether all its rows go first. */
  readonly wasCleared: boolean;
  /** False when what is added may be in the table already. */
  readonly wasLoaded: boolean;
}

/** What one round of a flush writes. */
export interface FlushPlan {
  readonly insertions: readonly EntityChange[];
  readonly updates: readonly EntityChange[];
  readonly deletions: readonly EntityState[];
  readonly collections: readonly CollectionChange[];
  /** Every collection that had changed, the inverse sides too. */
  readonly saved: ReadonlyArray<CollectionContents<object>>;
}

export function dirtyCollections(
  state: EntityState,
): Array<{ relation: RemoteModel; contents: CollectionContents<object> }> {
  if (state.collections === undefined) {
    return [];
  }
  return [...state.collections]
    .map(([name, collection]) => ({
      relation: state.model.relations.get(name) as RemoteModel,
      contents: contentsOf(collection),
    }))
    .filter(({ contents }) => contents.isDirty);
}

function collectionChanges(state: EntityState): CollectionChange[] {
  if (state.collections === undefined || state.isReadOnly) {
    return [];
  }
  return dirtyCollections(state)
    .filter(({ relation }) => relation.metadata.owning)
    .map(({ relation, contents }) => {
      const { added, removed } = contents.difference();
      return { state, relation, added, removed, wasCleared: contents.wasCleared, wasLoaded: contents.isLoaded };
    })
    .filter(({ added, removed, wasCleared }) => wasCleared || added.length + removed.length > 0);
}

/** The managed entities that differ from the database. */
export function findUpdates({ identityMap }: UnitOfWork): EntityChange[] {
  const updates: EntityChange[] = [];
  for (const state of identityMap.states) {
    if (state.status === 'managed' && state.isLoaded && !state.isReadOnly && !state.model.metadata.readOnly) {
      const values = valuesOf(state);
      const slots = changedSlots(state, values);
      if (slots.length > 0 || collectionChanges(state).length > 0) {
        updates.push({ state, values, slots });
      }
    }
  }
  return updates;
}

/** Whether a flush would have anything to do for a managed entity. */
export function hasChanges(state: EntityState): boolean {
  return (
    state.writes !== undefined ||
    [...state.model.collections, ...state.model.inverses].some((relation) => isAssigned(state, relation)) ||
    dirtyCollections(state).length > 0 ||
    (state.isLoaded && changedSlots(state, valuesOf(state)).length > 0)
  );
}

export function isEmpty({ insertions, updates, deletions, collections }: FlushPlan): boolean {
  return insertions.length + updates.length + deletions.length + collections.length === 0;
}

/** Checks what is to be written. From here on, a change to a collection belongs to the next plan. */
export function takePlan(unitOfWork: UnitOfWork, updates: readonly EntityChange[], platform: string): FlushPlan {
  const insertions = [...unitOfWork.insertions].map((state) => {
    applyDefaults(state);
    const { model } = state;
    const slots = model.slots.filter(({ index, property }) =>
      index === 0 && model.hasIdentity(platform) ? false : model.fields.get(property)?.metadata.insertable !== false,
    );
    return { state, values: valuesOf(state), slots };
  });
  [...insertions, ...updates].forEach(assertWritable);
  const { survivors } = unitOfWork;
  const collections = survivors.flatMap(collectionChanges);
  const saved = survivors.flatMap(dirtyCollections).map(({ contents }) => contents);
  saved.forEach(obeyOwningSide);
  saved.forEach((contents) => contents.markSaving());
  unitOfWork.withdrawn.clear();
  return { insertions, updates, deletions: [...unitOfWork.deletions], collections, saved };
}
