import { contentsOf } from '../collections/Collection.ts';
import type { CollectionContents } from '../collections/CollectionContents.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { type ReferenceModel, type RemoteModel, writeField } from '../model/EntityModel.ts';
import { NewKey, storedTarget } from './changes.ts';
import type { CollectionChange, EntityChange, FlushPlan } from './FlushPlan.ts';
import type { IdentityMap } from './IdentityMap.ts';
import { isAssigned, peek } from './related.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

/** Gathers what the inverse sides have gained and lost, so that each collection is rebuilt once. */
class InverseSides {
  private readonly changes = new Map<CollectionContents<object>, { added: object[]; gone: Set<object> }>();

  note(owner: EntityState | undefined, property: string, item: object, isPresent: boolean): void {
    const collection = owner?.collections?.get(property);
    if (collection !== undefined) {
      const contents = contentsOf(collection);
      const change = this.changes.get(contents) ?? { added: [], gone: new Set() };
      this.changes.set(contents, change);
      void (isPresent ? change.added.push(item) : change.gone.add(item));
    } else if (owner?.model.relations.get(property)?.kind === 'inverse') {
      if (isPresent || owner.inverses?.get(property) === item) {
        followInverse(owner, property, isPresent ? item : null);
      }
    }
  }

  apply(): void {
    this.changes.forEach(({ added, gone }, contents) => contents.follow(added, (item) => gone.has(item)));
  }
}

/** Notes what an inverse one-to-one holds now. A value that was assigned meanwhile stays, for the next flush. */
export function followInverse(owner: EntityState, property: string, target: object | null): void {
  if (!isAssigned(owner, owner.model.relations.get(property) as RemoteModel)) {
    owner.entity[property] = target;
  }
  (owner.inverses ??= new Map()).set(property, target);
}

/** Goes by the snapshot, since the properties may have changed again while the row was written. */
function followReferences({ state, slots }: EntityChange, sides: InverseSides, isPresent: boolean): void {
  for (const relation of state.model.toOnes) {
    const inversedBy = relation.kind === 'reference' ? relation.metadata.inversedBy : undefined;
    if (inversedBy !== undefined && slots.some((slot) => slot.property === relation.name)) {
      sides.note(storedTarget(state, relation), inversedBy, state.entity, isPresent);
    }
  }
}

function followCollection(
  { state, relation, added, removed, wasCleared }: CollectionChange,
  sides: InverseSides,
): void {
  const { inversedBy } = relation.metadata;
  if (inversedBy !== undefined) {
    const left = wasCleared ? [...state.identityMap.storeOf(relation.target).values()] : removed.map(stateOf);
    left.forEach((target) => sides.note(target, inversedBy, state.entity, false));
    added.forEach((target) => sides.note(stateOf(target), inversedBy, state.entity, true));
  }
}

function takeSnapshot({ state, values, slots }: EntityChange, isNew: boolean): void {
  const { entity, model } = state;
  const snapshot = isNew ? values : state.snapshot;
  for (const { index, converter } of slots) {
    const value = values[index];
    snapshot[index] = value instanceof NewKey ? converter.normalize(stateOf(value.entity)!.id![value.part]) : value;
  }
  if (!isNew && model.version !== undefined && slots.length > 0) {
    const { index, converter } = model.version.slot;
    writeField(entity, model.version, converter.fromDatabase((snapshot[index] = values[index])));
  }
  state.snapshot = snapshot;
}

/** Does in memory what the foreign keys have done in the database, and takes the deleted out of collections. */
function forgetDeleted(unitOfWork: UnitOfWork, deletions: readonly EntityState[]): void {
  const gone = new Set<unknown>();
  for (let fresh = deletions; fresh.length > 0;) {
    for (const state of fresh) {
      unitOfWork.identityMap.delete(state);
      unitOfWork.deletions.delete(state);
      state.status = 'deleted';
      gone.add(state.entity);
    }
    const refersToGone = (state: EntityState, action: string): ReferenceModel[] =>
      state.model.toOnes
        .filter((relation) => relation.kind === 'reference')
        .filter((relation) => relation.metadata.joinColumns[0]?.onDelete === action && gone.has(peek(state, relation)));
    const states = unitOfWork.identityMap.states.filter((state) => state.isLoaded && state.status === 'managed');
    for (const state of states) {
      for (const { name, slots } of refersToGone(state, 'SET NULL')) {
        state.entity[name] = null;
        slots.forEach(({ index }) => (state.snapshot[index] = null));
      }
    }
    fresh = states.filter((state) => refersToGone(state, 'CASCADE').length > 0);
  }
  leaveRelations(unitOfWork.identityMap, gone);
}

/** Takes entities out of the collections and the inverse one-to-ones that are loaded, as no change to those. */
export function leaveRelations(identityMap: IdentityMap, gone: ReadonlySet<unknown>): void {
  for (const state of gone.size === 0 ? [] : identityMap.states) {
    state.collections?.forEach((collection) => contentsOf(collection).follow([], (item) => gone.has(item)));
    state.inverses?.forEach((target, property) => gone.has(target) && followInverse(state, property, null));
  }
}

/** Brings the entities in line with a plan that has been written. Each inserted one has its id in `values` by now. */
export function settle(unitOfWork: UnitOfWork, { insertions, updates, collections, deletions }: FlushPlan): void {
  const sides = new InverseSides();
  updates.forEach((change) => followReferences(change, sides, false));
  for (const { state, values, slots } of insertions) {
    const { entity, model, identityMap } = state;
    identityMap.delete(state);
    state.id = values.slice(0, model.idSlots.length);
    state.status = 'managed';
    const [first] = model.idSlots;
    if (!slots.includes(first!)) {
      entity[first!.property] = first!.converter.fromDatabase(values[0]);
    }
    unitOfWork.insertions.delete(state);
    identityMap.add(state);
  }
  insertions.forEach((change) => takeSnapshot(change, true));
  updates.forEach((change) => takeSnapshot(change, false));
  [...insertions, ...updates].forEach((change) => followReferences(change, sides, true));
  collections.forEach((change) => followCollection(change, sides));
  sides.apply();
  forgetDeleted(unitOfWork, deletions);
}
