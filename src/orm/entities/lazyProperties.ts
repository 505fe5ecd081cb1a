import { Collection, contentsOf } from '../collections/Collection.ts';
import type { AssociationMetadata } from '../../mapping/index.ts';
import type { Entity, EntityModel, RemoteModel } from '../model/EntityModel.ts';
import { wake } from './dormancy.ts';
import { type EntityState, stateOf } from './EntityState.ts';
import { defineValue, findDescriptor } from './instantiate.ts';
import { relationNotLoaded } from './NotLoadedError.ts';

const lazyGetters = new WeakSet<object>();

/** Gives an entity from the database a collection that is not loaded. */
export function attachCollection(state: EntityState, { name, metadata }: RemoteModel): Collection<object> {
  const collection = new Collection<object>();
  contentsOf(collection).bind(state.entity, metadata).unload();
  (state.collections ??= new Map()).set(name, collection);
  return collection;
}

/** The collection that the ORM tracks for a property, which is not always the one that the property holds. */
export function trackedCollection(state: EntityState, relation: RemoteModel): Collection<object> {
  const known = state.collections?.get(relation.name);
  if (known !== undefined) {
    return known;
  }
  const collection = attachCollection(state, relation);
  if (!Object.hasOwn(state.entity, relation.name)) {
    defineValue(state.entity, relation.name, collection);
  }
  return collection;
}

function readLazily(entity: Entity, fallback: AssociationMetadata): unknown {
  const { name } = fallback;
  const state = stateOf(entity);
  wake(state);
  const relation = state?.model.relations.get(name) as RemoteModel | undefined;
  if (state !== undefined && relation !== undefined && state.status !== 'new') {
    if (relation.kind === 'inverse') {
      throw relationNotLoaded(state, name);
    }
    return trackedCollection(state, relation);
  }
  if (!fallback.toMany) {
    return null;
  }
  const collection = new Collection<object>();
  contentsOf(collection).bind(entity, relation?.metadata ?? fallback);
  defineValue(entity, name, collection);
  return collection;
}

function writeLazily(entity: Entity, association: AssociationMetadata, given: unknown): void {
  wake(stateOf(entity));
  const isNew = (stateOf(entity)?.status ?? 'new') === 'new';
  const value = association.toMany && Array.isArray(given) ? new Collection(given) : given;
  if (isNew && value instanceof Collection && contentsOf(value).owner === undefined) {
    contentsOf(value as Collection<object>).bind(entity, association);
  }
  defineValue(entity, association.name, value);
}

/**
 * Puts an accessor on the class for each collection and inverse one-to-one, which gives way to a plain property at
 * first use. So a new entity needs no initialiser, and a loaded one pays only for the collections that are touched.
 * The accessors ask the entity for its mapping, so managers with different mappings can share the class.
 */
export function installLazyProperties(model: EntityModel): void {
  const prototype = model.entityClass.prototype as object;
  for (const { name, metadata } of [...model.collections, ...model.inverses]) {
    const existing = findDescriptor(prototype, name);
    if (existing !== undefined) {
      if (existing.get !== undefined && !lazyGetters.has(existing.get)) {
        model.ownAccessors.add(name);
      }
      continue;
    }
    const get = function (this: Entity): unknown {
      // Tools that walk a prototype must not leave a collection on it.
      return Object.hasOwn(this, 'constructor') ? undefined : readLazily(this, metadata);
    };
    lazyGetters.add(get);
    Object.defineProperty(prototype, name, {
      configurable: true,
      get,
      set(this: Entity, value: unknown) {
        writeLazily(this, metadata, value);
      },
    });
  }
}
