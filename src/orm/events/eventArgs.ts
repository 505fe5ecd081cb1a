import type { EntityManager } from '../EntityManager.ts';

/** The events of the ORM, by name. */
export const Events = {
  prePersist: 'prePersist',
  postPersist: 'postPersist',
  preUpdate: 'preUpdate',
  postUpdate: 'postUpdate',
  preRemove: 'preRemove',
  postRemove: 'postRemove',
  postLoad: 'postLoad',
  preFlush: 'preFlush',
  onFlush: 'onFlush',
  preWrite: 'preWrite',
  postFlush: 'postFlush',
  onClear: 'onClear',
} as const;

/** The argument of `preFlush`, `onFlush`, `preWrite`, `postFlush` and `onClear`. */
export interface ManagerEventArgs {
  readonly entityManager: EntityManager;
}

/** The argument of the events of one entity. */
export interface LifecycleEventArgs<T extends object = object> extends ManagerEventArgs {
  readonly entity: T;
}

/** The old and the new value of each property that has changed. A field of an embeddable goes by its path. */
export type ChangeSet = Record<string, [oldValue: unknown, newValue: unknown]>;
