import { type Entity, type FieldModel, holderOf } from '../model/EntityModel.ts';
import { wake } from './dormancy.ts';
import type { EntityState } from './EntityState.ts';
import { defineValue, findDescriptor } from './instantiate.ts';
import { NotLoadedError } from './NotLoadedError.ts';

/** Makes a property that a partial query left out throw when it is read, until it is assigned or loaded. */
export function markUnread(state: EntityState, property: string, holder: Entity, key: string): void {
  (state.unread ??= new Set()).add(property);
  Object.defineProperty(holder, key, {
    configurable: true,
    enumerable: false,
    get() {
      throw new NotLoadedError(
        `${state.model.name}.${property} was left out by a PARTIAL query. Select it too, or call await load(entity).`,
        () => state.identityMap.loader.loadWithSiblings(state),
      );
    },
    set(value: unknown) {
      wake(state);
      state.unread?.delete(property);
      if (findDescriptor(Object.getPrototypeOf(holder), key)?.set === undefined) {
        defineValue(holder, key, value);
      } else {
        delete holder[key];
        holder[key] = value;
      }
    },
  });
}

/** Whether a field is still left out. One whose embeddable has been replaced is not. */
export function isUnread({ entity, unread }: EntityState, field: FieldModel): boolean {
  return (
    unread?.has(field.name) === true &&
    Object.getOwnPropertyDescriptor(holderOf(entity, field) ?? {}, field.key)?.set !== undefined
  );
}

/** Whether every column of the entity has been read. */
export function isComplete(state: EntityState): boolean {
  return state.isLoaded && !state.unread?.size;
}
