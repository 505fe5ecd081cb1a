import { EntityFactory } from '../entities/EntityFactory.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import { EntityLoader } from '../loading/EntityLoader.ts';
import type { EntityModel, Id } from '../model/EntityModel.ts';
import { type IdKey, keyOf } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { DormantEntities } from './DormantEntities.ts';

/** One object for each row. A detached entity keeps a map of its own, so it can still load its relations. */
export class IdentityMap {
  readonly loader: EntityLoader;
  /** Made when a long iteration first needs it. */
  dormant: DormantEntities | undefined;
  /** How many flushes have ended that saved a collection which was not loaded. */
  blindWrites = 0;
  private readonly stores = new Map<EntityModel, Map<IdKey, EntityState>>();

  constructor(
    readonly context: OrmContext,
    /** The filters of the scope that made it. */
    readonly filters: FilterCollection,
  ) {
    this.loader = new EntityLoader(this);
  }

  get size(): number {
    return this.stores.values().reduce((sum, store) => sum + store.size, 0);
  }

  /** All but the dormant ones. */
  get states(): EntityState[] {
    return [...this.stores.values()].flatMap((store) => [...store.values()]);
  }

  /** The entities of a hierarchy. */
  storeOf({ root }: EntityModel): Map<IdKey, EntityState> {
    let store = this.stores.get(root);
    if (store === undefined) {
      this.stores.set(root, (store = new Map()));
    }
    return store;
  }

  get(model: EntityModel, id: Id): EntityState | undefined {
    const key = keyOf(id);
    return this.storeOf(model).get(key) ?? this.dormant?.recall(model, key);
  }

  /** The entity with an id, or a new reference to it. */
  reference(model: EntityModel, id: Id): EntityState {
    return this.get(model, id) ?? this.add(EntityFactory.of(model).createReference(this, id));
  }

  add(state: EntityState): EntityState {
    state.identityMap = this;
    this.storeOf(state.model).set(keyOf(state.id!), state);
    return state;
  }

  delete(state: EntityState): void {
    if (state.id !== undefined && this.get(state.model, state.id) === state) {
      this.storeOf(state.model).delete(keyOf(state.id));
    }
  }

  /** Leaves the unchanged entities that came after a serial number to the garbage collector. */
  loosen(serial: number): void {
    (this.dormant ??= new DormantEntities(this)).takeNewerThan(serial);
  }

  /** Moves an entity to a map of its own. */
  detach(state: EntityState): void {
    this.delete(state);
    new IdentityMap(this.context, this.filters).add(state);
    state.siblings = undefined;
  }
}
