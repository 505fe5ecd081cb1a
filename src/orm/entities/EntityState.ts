import type { Collection } from '../collections/Collection.ts';
import type { Row } from '../drivers/Driver.ts';
import type { Entity, EntityModel, Id } from '../model/EntityModel.ts';
import type { IdentityMap } from '../unit-of-work/IdentityMap.ts';

/** `new` and `removed` wait for a flush; `deleted` has been through it. */
export type EntityStatus = 'new' | 'managed' | 'removed' | 'deleted';

/** The entities that came with one result. What one of them lacks is loaded for all. */
export interface Siblings {
  readonly states: EntityState[];
  /** Loads under way, by what they load. */
  loads?: Map<object, Promise<void>>;
}

/** In a snapshot, a column that has not been read. */
export const UNREAD = Symbol('unread');

/** What the ORM knows about one entity. */
export class EntityState {
  /** How many there have been. */
  static count = 0;
  readonly serial = ++EntityState.count;
  status: EntityStatus = 'managed';
  /** False for a reference, of which only the id is known. */
  isLoaded = false;
  /** Set when a reference was looked for and there was no row. */
  isMissing = false;
  isReadOnly = false;
  siblings: Siblings | undefined = undefined;
  /** The flush that inserted it, which a rollback may yet undo. */
  insertedBy: { readonly isCommitted: boolean } | undefined = undefined;
  /** While its row is being inserted or deleted, the calls that have to wait for that. */
  postponed: Array<() => void> | undefined = undefined;
  /** While the identity map holds it only weakly, the values of its properties. */
  dormantValues: Map<string, unknown> | undefined = undefined;
  /** The hydration that is filling it. */
  filledBy: object | undefined = undefined;
  /** The row that it was loaded from and each slot's place there. Most entities never need more of a snapshot. */
  row: Row | undefined = undefined;
  positions: ReadonlyArray<number | undefined> | undefined = undefined;
  /** The properties that a partial query left out. */
  unread: Set<string> | undefined = undefined;
  /** What was assigned to a reference before it was loaded. */
  writes: Map<string, unknown> | undefined = undefined;
  /** The collections and the inverse one-to-ones as the ORM last set them, to notice when one is replaced. */
  collections: Map<string, Collection<object>> | undefined = undefined;
  inverses: Map<string, object | null> | undefined = undefined;
  private values: unknown[] | undefined = undefined;

  constructor(
    readonly entity: Entity,
    public model: EntityModel,
    public identityMap: IdentityMap,
    public id: Id | undefined,
  ) {
    StateField.set(entity, this);
  }

  /** What the database holds, by slot. */
  get snapshot(): unknown[] {
    const { row, positions } = this;
    if (row !== undefined) {
      this.snapshot = this.model.slots.map(({ index, converter }) => {
        const position = positions![index];
        return position === undefined ? UNREAD : converter.normalize(row[position]);
      });
    }
    return this.values!;
  }

  set snapshot(values: unknown[]) {
    this.values = values;
    this.row = this.positions = undefined;
  }
}

/** Its constructor returns the argument, so a subclass adds its private fields to that object. */
const Adopter = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

/** A private field is as fast as a property, and unlike one is never copied, printed or serialized. */
class StateField extends Adopter {
  #state: EntityState | undefined;

  static get(entity: object): EntityState | undefined {
    return #state in entity ? entity.#state : undefined;
  }

  static set(entity: object, state: EntityState | undefined): void {
    (#state in entity ? entity : new StateField(entity)).#state = state;
  }
}

/** Undefined for an object that no entity manager has seen. */
export function stateOf(entity: object): EntityState | undefined {
  return StateField.get(entity);
}

export function forgetState(entity: object): void {
  StateField.set(entity, undefined);
}
