import type { Entity } from '../model/EntityModel.ts';
import { type EntityState, stateOf } from './EntityState.ts';
import { defineValue } from './instantiate.ts';

const tripwires = new Map<string, PropertyDescriptor>();

function tripwireOf(key: string): PropertyDescriptor {
  let descriptor = tripwires.get(key);
  if (descriptor === undefined) {
    descriptor = {
      configurable: true,
      enumerable: true,
      get(this: Entity): unknown {
        wake(stateOf(this));
        return this[key];
      },
      set(this: Entity, value: unknown): void {
        wake(stateOf(this));
        this[key] = value;
      },
    };
    tripwires.set(key, descriptor);
  }
  return descriptor;
}

/** Makes the first use of a mapped property wake the entity. False for a class whose own accessors would hide that. */
export function lull(state: EntityState): boolean {
  const { entity, model, isLoaded, unread } = state;
  const values = new Map<string, unknown>();
  for (const key of model.propertyNames.filter((name) => !name.includes('.'))) {
    const descriptor = Object.getOwnPropertyDescriptor(entity, key);
    if (descriptor?.writable && descriptor.configurable) {
      values.set(key, descriptor.value);
    } else if (model.ownAccessors.has(key) || (isLoaded && !unread?.has(key) && !isRemote(state, key))) {
      return false;
    }
  }
  state.dormantValues = values;
  for (const key of values.keys()) {
    Object.defineProperty(entity, key, tripwireOf(key));
  }
  return true;
}

function isRemote({ model }: EntityState, key: string): boolean {
  const kind = model.relations.get(key)?.kind;
  return kind === 'collection' || kind === 'inverse';
}

/** Has the identity map hold a dormant entity again. Whatever changes an entity past its properties calls this first. */
export function wake(state: EntityState | undefined): void {
  const values = state?.dormantValues;
  if (state !== undefined && values !== undefined) {
    state.dormantValues = undefined;
    values.forEach((value, key) => defineValue(state.entity, key, value));
    state.identityMap.add(state);
  }
}
