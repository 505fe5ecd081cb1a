import type { Cascade } from '../../mapping/index.ts';
import { Collection, contentsOf, linkToOwner, unlinkFromOwner } from '../collections/Collection.ts';
import type { CollectionContents } from '../collections/CollectionContents.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { trackedCollection } from '../entities/lazyProperties.ts';
import type { Entity, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { isSameEntity } from '../model/identifiers.ts';
import { describeValue, OrmError } from '../OrmError.ts';

/** What a property holds, without making a collection or throwing for what is not loaded. */
export function peek(state: EntityState, { kind, name }: RelationModel | RemoteModel): unknown {
  if (kind === 'collection' || kind === 'inverse') {
    return Object.hasOwn(state.entity, name) || state.model.ownAccessors.has(name) ? state.entity[name] : undefined;
  }
  return state.isLoaded && !state.unread?.has(name) ? state.entity[name] : state.writes?.get(name);
}

/** The entities that a relation holds in memory. */
export function relatedEntities(state: EntityState, relation: RelationModel | RemoteModel): readonly Entity[] {
  const value = peek(state, relation);
  if (value === null || value === undefined) {
    return [];
  }
  if (relation.kind !== 'collection') {
    return [value as Entity];
  }
  if (value instanceof Collection) {
    return contentsOf(value as Collection<Entity>).items;
  }
  if (!Array.isArray(value) && !(value instanceof Set)) {
    throw new OrmError(
      'invalid_value',
      `${state.model.name}.${relation.name} is a Collection, and holds ${describeValue(value)}.`,
    );
  }
  return [...(value as Iterable<Entity>)];
}

export function cascades(relation: RelationModel, operation: Cascade): boolean {
  return relation.metadata.cascade.includes(operation);
}

/** Whether a property no longer holds the collection, or the inverse one-to-one, that the ORM has put there. */
export function isAssigned(state: EntityState, relation: RemoteModel): boolean {
  const value = peek(state, relation);
  if (relation.kind === 'inverse') {
    return value !== undefined && value !== state.inverses?.get(relation.name);
  }
  const tracked = state.collections?.get(relation.name);
  return tracked === undefined ? value !== undefined || state.status === 'new' : value !== tracked;
}

/** Undoes the changes to an inverse collection that were taken back on the owning side, which is what gets written. */
export function obeyOwningSide(contents: CollectionContents<object>): void {
  const { owner, association } = contents;
  if (association?.mappedBy === undefined) {
    return;
  }
  const isOwned = (item: object): boolean => {
    const side = (item as Entity)[association.mappedBy!];
    return side instanceof Collection ? contentsOf(side).has(owner) : isSameEntity(side, owner);
  };
  const { added, removed } = contents.difference();
  const disowned = new Set(added.filter((item) => !isOwned(item)));
  contents.replace(contents.items.filter((item) => !disowned.has(item)));
  // An orphan that was never saved has kept its owner, and has no state.
  removed.filter((item) => stateOf(item) !== undefined && isOwned(item)).forEach((item) => contents.add(item));
}

/** Links a new entity with the new one on its inverse side. Any other has to wait for the flush, which can load it. */
export function adoptNewInverse(state: EntityState, relation: RemoteModel): void {
  const value = peek(state, relation);
  if (value instanceof relation.target.entityClass && (stateOf(value)?.status ?? 'new') === 'new') {
    (value as Entity)[relation.metadata.mappedBy!] = state.entity;
    (state.inverses ??= new Map()).set(relation.name, value);
  }
}

/** Tracks the collection that a property holds in place of the one that it held, which must be loaded. */
export function adoptCollection(state: EntityState, relation: RemoteModel): void {
  const { entity } = state;
  const { name, metadata } = relation;
  const value = peek(state, relation);
  const previous = state.status === 'new' ? state.collections?.get(name) : trackedCollection(state, relation);
  const given = value instanceof Collection ? contentsOf(value) : undefined;
  const isFree =
    given !== undefined && (given.owner ?? entity) === entity && (given.association?.name ?? name) === name;
  // An array, or the collection of another entity or property, is copied.
  const items = value instanceof Collection ? (value as Collection<object>) : relatedEntities(state, relation);
  const collection = isFree ? (value as Collection<object>) : new Collection<object>(items);
  const contents = contentsOf(collection).bind(entity, metadata);
  if (contents.needsLinking || previous !== undefined) {
    contents.items.forEach((item) => linkToOwner(contents, item));
    contents.needsLinking = false;
  }
  if (previous !== undefined) {
    const old = contentsOf(previous);
    old.items.filter((item) => !contents.has(item)).forEach((item) => unlinkFromOwner(contents, item));
    old.orphans?.forEach((item) => (contents.orphans ??= new Set()).add(item));
    Object.assign(contents, { snapshot: old.snapshot, wasCleared: old.wasCleared, isDirty: true });
  } else {
    Object.assign(contents, { snapshot: [], isLoaded: true, isDirty: contents.items.length > 0 });
  }
  if (value !== collection) {
    entity[name] = collection;
  }
  (state.collections ??= new Map()).set(name, collection);
}
