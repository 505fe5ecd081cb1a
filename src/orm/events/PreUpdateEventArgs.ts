import type { EntityState } from '../entities/EntityState.ts';
import type { EntityManager } from '../EntityManager.ts';
import { writeField } from '../model/EntityModel.ts';
import { OrmError } from '../OrmError.ts';
import { changeSetOf } from '../unit-of-work/changes.ts';
import type { ChangeSet, LifecycleEventArgs } from './eventArgs.ts';

type Property<T> = (keyof T & string) | (string & {});
type ValueOf<T, P> = P extends keyof T ? T[P] : unknown;

/** The argument of `preUpdate`. The listener may also change the entity directly. */
export class PreUpdateEventArgs<T extends object = object> implements LifecycleEventArgs<T> {
  readonly entity: T;
  readonly #state: EntityState;

  /** @internal */
  constructor(
    state: EntityState,
    readonly entityManager: EntityManager,
  ) {
    this.entity = state.entity as T;
    this.#state = state;
  }

  /** What is about to be written, with the changes of earlier listeners. */
  get changeSet(): ChangeSet {
    return changeSetOf(this.#state);
  }

  hasChangedField(property: Property<T>): boolean {
    return Object.hasOwn(this.changeSet, property);
  }

  getOldValue<P extends Property<T>>(property: P): ValueOf<T, P> {
    return this.changeOf(property)[0] as ValueOf<T, P>;
  }

  getNewValue<P extends Property<T>>(property: P): ValueOf<T, P> {
    return this.changeOf(property)[1] as ValueOf<T, P>;
  }

  /** Changes what is written, and the entity with it. */
  setNewValue<P extends Property<T>>(property: P, value: ValueOf<T, P>): void {
    this.changeOf(property);
    const { entity, model } = this.#state;
    const field = model.fields.get(property);
    if (field === undefined) {
      entity[property] = value;
    } else {
      writeField(entity, field, value);
    }
  }

  private changeOf(property: string): ChangeSet[string] {
    const { changeSet } = this;
    if (!Object.hasOwn(changeSet, property)) {
      throw new OrmError(
        'unknown_property',
        `"${property}" is not among the changes of this ${this.#state.model.name}. Ask hasChangedField() first.`,
      );
    }
    return changeSet[property]!;
  }
}
