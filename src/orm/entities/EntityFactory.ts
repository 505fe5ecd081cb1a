import type { Entity, EntityModel, Id } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import type { IdentityMap } from '../unit-of-work/IdentityMap.ts';
import { wake } from './dormancy.ts';
import { EntityState, stateOf } from './EntityState.ts';
import { defineValue, findDescriptor, type Instantiator, instantiatorOf } from './instantiate.ts';
import { attachCollection } from './lazyProperties.ts';
import { EntityNotFoundError, LOAD, NotLoadedError } from './NotLoadedError.ts';

const factories = new WeakMap<EntityModel, EntityFactory>();

function loaderOf(state: EntityState): () => Promise<void> {
  return () => state.identityMap.loader.loadWithSiblings(state);
}

function guard(key: string): PropertyDescriptor {
  return {
    get(this: Entity): unknown {
      const state = stateOf(this);
      if (state === undefined || state.writes?.has(key)) {
        return state?.writes!.get(key);
      }
      if (state.isMissing) {
        throw new EntityNotFoundError(state);
      }
      throw new NotLoadedError(
        `"${key}" cannot be read, because ${describeEntity(state.model, state.id)} is not loaded. Call ` +
          "await load(entity) first, pass { load: ['relation'] } to the finder, or join and select it in the query.",
        loaderOf(state),
      );
    },
    set(this: Entity, value: unknown): void {
      wake(stateOf(this));
      (stateOf(this)!.writes ??= new Map()).set(key, value);
    },
  };
}

/** The properties of the entity itself that hold columns. */
function columnProperties(model: EntityModel): string[] {
  return [...new Set(model.slots.map((slot) => slot.property.split('.')[0]!))];
}

/** Guards the methods and the other accessors of a class, which could reach what a mapped accessor keeps past its guard. */
function guardMembers(prototype: object, mapped: readonly string[]): PropertyDescriptorMap {
  if (prototype === Object.prototype) {
    return {};
  }
  const guards = guardMembers(Object.getPrototypeOf(prototype) as object, mapped);
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (key !== 'constructor' && !mapped.includes(key)) {
      // Looking for a method is harmless, and only the call throws.
      guards[key] = typeof value === 'function' ? { value: guard(key).get } : guard(key);
    }
  }
  return guards;
}

/** Makes the objects of one entity class: those to load rows into, and references that stand in for them. */
export class EntityFactory {
  private readonly instantiator: Instantiator;
  private readonly guarded: readonly string[];
  /** Stands between a reference and its class, and throws for each property that is not loaded. */
  private readonly referencePrototype: object;
  private readonly setsCollections: boolean;

  private constructor(private readonly model: EntityModel) {
    this.instantiator = instantiatorOf(model.entityClass, new Set(model.propertyNames));
    this.guarded = model.family.flatMap(columnProperties).filter((key) => !model.metadata.identifier.includes(key));
    const prototype = model.entityClass.prototype as object;
    const mapsAccessors = this.guarded.some((key) => findDescriptor(prototype, key)?.get !== undefined);
    this.referencePrototype = Object.create(prototype, {
      ...(mapsAccessors && guardMembers(prototype, model.propertyNames)),
      ...Object.fromEntries(this.guarded.map((key) => [key, guard(key)])),
      [LOAD]: {
        get(this: Entity) {
          const state = stateOf(this);
          return state && loaderOf(state);
        },
      },
    }) as object;
    this.setsCollections =
      mapsAccessors ||
      this.instantiator.constructs ||
      model.collections.some(({ name }) => model.ownAccessors.has(name));
    // Such a property has no way to say that it is not loaded.
    model.eager.push(...model.inverses.filter(({ name }) => model.ownAccessors.has(name)));
  }

  static of(model: EntityModel): EntityFactory {
    let factory = factories.get(model);
    if (factory === undefined) {
      factories.set(model, (factory = new EntityFactory(model)));
    }
    return factory;
  }

  /** An entity with nothing filled in. */
  create(identityMap: IdentityMap, id: Id): EntityState {
    const state = new EntityState(this.instantiator.create(), this.model, identityMap, id);
    if (this.setsCollections) {
      this.resetRelations(state);
    }
    return state;
  }

  /** An entity of which only the id can be read. */
  createReference(identityMap: IdentityMap, id: Id): EntityState {
    const { model } = this;
    let state: EntityState;
    if (this.setsCollections) {
      state = this.create(identityMap, id);
      for (const key of this.guarded) {
        delete state.entity[key];
      }
    } else {
      state = new EntityState(Object.create(this.referencePrototype) as Entity, model, identityMap, id);
    }
    for (const name of model.metadata.identifier) {
      const slot = model.fields.get(name)?.slot;
      const relation = model.relations.get(name);
      if (slot !== undefined) {
        state.entity[name] = slot.converter.fromDatabase(id[slot.index]);
      } else if (relation?.kind === 'reference') {
        const targetId = relation.slots.map(({ index }) => id[index]);
        state.entity[name] = identityMap.reference(relation.target, targetId).entity;
      }
    }
    if (this.setsCollections) {
      // The setter of the id may call a method, so the guards come last.
      Object.setPrototypeOf(state.entity, this.referencePrototype);
    }
    return state;
  }

  /** Turns a reference into an entity of this class, which may extend the one that it was thought to be. */
  awaken(state: EntityState): void {
    const { entity } = state;
    Object.setPrototypeOf(entity, this.model.entityClass.prototype as object);
    if (state.model !== this.model && this.instantiator.constructs) {
      const mapped = new Set(this.model.propertyNames);
      for (const [key, value] of Object.entries(this.instantiator.create())) {
        if (!mapped.has(key) && !Object.hasOwn(entity, key)) {
          defineValue(entity, key, value);
        }
      }
    }
    state.model = this.model;
    state.isMissing = false;
  }

  /** Undoes what the constructor did to the relations. */
  private resetRelations(state: EntityState): void {
    const { entity, model } = state;
    for (const relation of model.collections) {
      entity[relation.name] = attachCollection(state, relation);
    }
    for (const { name } of model.inverses) {
      delete entity[name];
    }
  }
}
