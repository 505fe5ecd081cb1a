import { Collection, contentsOf } from '../collections/Collection.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import { type EntityState, stateOf } from './EntityState.ts';
import { isComplete } from './partial.ts';

/** A related entity that may not be loaded yet. Its id can always be read; for the rest there is `load()`. */
export type Ref<T> = T;

type Related<V> = V extends Collection<infer Item> ? Item : V;
type Value = Date | Uint8Array | readonly unknown[] | ((...parameters: never[]) => unknown);

type RelationName<T> = {
  [K in keyof T & string]-?: NonNullable<T[K]> extends Value ? never : NonNullable<T[K]> extends object ? K : never;
}[keyof T & string];

/** A relation of `T`, or a path that starts with one: `'author'`, `'comments.author'`. */
export type RelationPath<T> = [keyof T] extends [never] ? string : RelationName<T> | `${RelationName<T>}.${string}`;

type Element<S> = S extends ReadonlyArray<infer Item> ? Item : Related<S>;

/**
 * Loads an entity, a collection or an array of entities, and then the relations that the paths name, with one query
 * for each step of a path. What is loaded already costs nothing. It returns what it was given.
 */
export async function load<S extends object | null | undefined>(
  subject: S,
  ...paths: Array<RelationPath<NonNullable<Element<S>>>>
): Promise<S> {
  if (subject === null || subject === undefined) {
    return subject;
  }
  const isList = Array.isArray(subject) || subject instanceof Collection;
  const items: unknown[] = subject instanceof Collection ? (await subject.load()).toArray() : [subject].flat();
  const states = items.flatMap((item): EntityState[] => {
    if (typeof item !== 'object') {
      throw new OrmError('not_an_entity', `load() takes entities and collections, and got ${describeValue(item)}.`);
    }
    const state = item === null ? undefined : stateOf(item);
    return state === undefined ? [] : [state];
  });
  if (!isList && states[0] !== undefined) {
    await states[0].identityMap.loader.loadWithSiblings(states[0]);
  }
  for (const [identityMap, group] of Map.groupBy(states, (state) => state.identityMap)) {
    await identityMap.loader.loadPaths(group, paths);
  }
  return subject;
}

/** Whether an entity or a collection can be read without the database. */
export function isLoaded(subject: object | null): boolean {
  if (subject instanceof Collection) {
    return contentsOf(subject).isLoaded;
  }
  const state = subject === null ? undefined : stateOf(subject);
  return state === undefined || isComplete(state);
}
