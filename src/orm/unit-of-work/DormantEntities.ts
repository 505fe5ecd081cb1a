import { lull, wake } from '../entities/dormancy.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { EntityModel } from '../model/EntityModel.ts';
import { type IdKey, keyOf } from '../model/identifiers.ts';
import { hasChanges } from './FlushPlan.ts';
import type { IdentityMap } from './IdentityMap.ts';

/** A value that cannot even be compared is a change too, and an insert that may be rolled back must be found again. */
function isSettled(state: EntityState): boolean {
  try {
    return state.status === 'managed' && state.insertedBy?.isCommitted !== false && !hasChanges(state);
  } catch {
    return false;
  }
}

/**
 * The unchanged entities that an identity map holds only weakly. They stay managed for as long as other code keeps
 * them, and are held again from the moment that they are used, so none is collected with an unflushed change.
 */
export class DormantEntities {
  private readonly stores = new Map<EntityModel, Map<IdKey, WeakRef<EntityState>>>();
  /** The sizes after the last pass. A pass waits for its size to double, which keeps the whole work linear. */
  private held = 0;
  private remembered = 0;

  constructor(private readonly identityMap: IdentityMap) {}

  /** Wakes the entity with this key, if it still exists. */
  recall({ root }: EntityModel, key: IdKey): EntityState | undefined {
    const state = this.stores.get(root)?.get(key)?.deref();
    if (state?.dormantValues === undefined) {
      return undefined;
    }
    wake(state);
    return state;
  }

  /** Takes over the unchanged entities whose serial number is above `serial`. */
  takeNewerThan(serial: number): void {
    const { identityMap } = this;
    if (identityMap.size < 2 * this.held) {
      return;
    }
    for (const state of identityMap.states) {
      if (state.serial > serial && isSettled(state) && lull(state)) {
        const { root } = state.model;
        const key = keyOf(state.id!);
        identityMap.storeOf(root).delete(key);
        state.siblings = undefined;
        this.stores.set(root, (this.stores.get(root) ?? new Map()).set(key, new WeakRef(state)));
      }
    }
    this.held = identityMap.size;
    if (this.size > 2 * this.remembered) {
      this.stores.forEach((store) => store.forEach((reference, key) => reference.deref() ?? store.delete(key)));
      this.remembered = this.size;
    }
  }

  private get size(): number {
    return this.stores.values().reduce((sum, store) => sum + store.size, 0);
  }
}
