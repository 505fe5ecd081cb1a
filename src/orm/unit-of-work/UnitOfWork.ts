import type { Cascade } from '../../mapping/index.ts';
import { isThenable, type MaybePromise, messageOf } from '../../support/index.ts';
import { wake } from '../entities/dormancy.ts';
import { EntityState, forgetState, stateOf } from '../entities/EntityState.ts';
import type { ChangeSet } from '../events/eventArgs.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import type { Entity, EntityModel, Id } from '../model/EntityModel.ts';
import { describeEntity, idOf } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { assertIdIsFree } from './assertIdIsFree.ts';
import { changeSetOf, targetModelOf } from './changes.ts';
import { dirtyCollections, findUpdates, hasChanges } from './FlushPlan.ts';
import { IdentityMap } from './IdentityMap.ts';
import { adoptCollection, adoptNewInverse, cascades, relatedEntities } from './related.ts';
import { leaveRelations } from './settle.ts';

/** The entities of one scope, and what is to happen to them at the next flush. It is always up to date. */
export class UnitOfWork {
  /** @internal */
  identityMap: IdentityMap;
  /** @internal */
  readonly insertions = new Set<EntityState>();
  /** @internal */
  readonly deletions = new Set<EntityState>();
  /** @internal New entities that were removed before they had a row, with the state that they had. */
  readonly withdrawn = new Map<object, EntityState>();
  /** @internal Goes up whenever an entity is scheduled or unscheduled. */
  revision = 0;
  /** @internal Goes up whenever the application asks for something beside a flush that is running. */
  interruptions = 0;
  /** @internal The change sets that are being written, for `postPersist` and `postUpdate`. */
  written: Map<EntityState, ChangeSet> | undefined;
  /** Listeners are services and may wait, so they are called when the flush begins. */
  private deferred: Array<() => unknown> = [];
  /** The entities that were removed only because another was. */
  private readonly cascaded = new WeakSet<object>();
  private failure: { readonly cause: unknown } | undefined;

  /** @internal */
  constructor(
    private readonly context: OrmContext,
    filters: FilterCollection,
  ) {
    this.identityMap = new IdentityMap(context, filters);
  }

  get isOpen(): boolean {
    return this.failure === undefined;
  }

  /** How many entities it holds. */
  get size(): number {
    return this.states.length;
  }

  get scheduledInsertions(): object[] {
    return [...this.insertions].map(({ entity }) => entity);
  }

  get scheduledUpdates(): object[] {
    return findUpdates(this).map(({ state }) => state.entity);
  }

  get scheduledDeletions(): object[] {
    return [...this.deletions].map(({ entity }) => entity);
  }

  /** The collections that have changed, with what they have gained and lost. */
  get scheduledCollectionUpdates(): Array<{ owner: object; property: string; added: object[]; removed: object[] }> {
    return this.states.flatMap((state) =>
      dirtyCollections(state).map(({ relation, contents }) => ({
        owner: state.entity,
        property: relation.name,
        ...contents.difference(),
      })),
    );
  }

  /** What differs from the database; in `postPersist` and `postUpdate`, what has just been written. */
  getEntityChangeSet(entity: object): ChangeSet {
    const state = this.managedState(entity, 'has no change set');
    return this.written?.get(state) ?? changeSetOf(state);
  }

  /** Detaches entities whose rows stay but no longer count, and takes them out of loaded collections. Nothing is written. */
  evict(entities: readonly object[]): void {
    entities.forEach((entity) => this.detach(entity));
    leaveRelations(this.identityMap, new Set(entities));
  }

  /** @internal Every entity, the new ones last. */
  get states(): EntityState[] {
    return [...this.identityMap.states.filter((state) => state.status !== 'new'), ...this.insertions];
  }

  /** @internal Those that are not removed. */
  get survivors(): EntityState[] {
    return this.states.filter((state) => state.status !== 'removed');
  }

  /** @internal Whether an entity is of this unit of work or of none yet. */
  isAttachable(entity: object): boolean {
    return stateOf(entity) === undefined || this.stateOf(entity) !== undefined;
  }

  /** @internal The state of an entity that belongs here. */
  stateOf(entity: object): EntityState | undefined {
    const state = stateOf(entity);
    wake(state);
    return state?.identityMap === this.identityMap && state.status !== 'deleted' ? state : undefined;
  }

  /** @internal */
  managedState(entity: object, refusal: string): EntityState {
    const model = this.context.models.of(entity, 'The argument');
    const state = this.stateOf(entity);
    if (state === undefined) {
      const known = stateOf(entity);
      const reason =
        known === undefined
          ? 'it has not been persisted'
          : known.status === 'deleted'
            ? 'it has been deleted'
            : 'it was detached, or belongs to another request or entity manager. Get it with find() here';
      throw new OrmError('not_managed', `The entity, ${describeEntity(model, known?.id)}, ${refusal}: ${reason}.`);
    }
    return state;
  }

  /** @internal */
  persist(root: object): void {
    this.context.models.of(root, 'The argument of persist()');
    const previous = stateOf(root);
    if (previous !== undefined && previous.status !== 'deleted') {
      this.managedState(root, 'cannot be persisted');
    }
    const isTakenBack = this.isRemoved(root);
    this.cascade(root, 'persist', (entity) => {
      const state = stateOf(entity);
      // Of other removals it takes back only those that a removal of the root may have caused.
      if (entity !== root && this.isRemoved(entity) && !(isTakenBack && this.cascaded.has(entity))) {
        return undefined;
      }
      this.cascaded.delete(entity);
      if (state === undefined || (entity === root && state.status === 'deleted')) {
        return this.schedule(entity as Entity, state !== undefined);
      }
      if (state.postponed !== undefined && (entity === root || state.status === 'removed')) {
        state.postponed.push(() => this.persist(entity));
      } else if (state.status === 'removed' && this.deletions.delete(state)) {
        state.status = 'managed';
        this.revision++;
      }
      return this.stateOf(entity);
    });
  }

  /** @internal Persists an entity that a flush has found in a relation. Unlike `persist` it revives nothing. */
  discover(root: object): void {
    this.cascade(root, 'persist', (entity) =>
      stateOf(entity) || this.withdrawn.has(entity) ? undefined : this.schedule(entity as Entity, false),
    );
  }

  /** @internal The removal reaches the related entities during the flush, which can load them. */
  remove(entity: object): void {
    const model = this.context.models.of(entity, 'The argument of remove()');
    const status = stateOf(entity)?.status;
    if (status === 'deleted' || this.withdrawn.has(entity)) {
      return;
    }
    if (status === undefined && this.context.idGenerator.hasDatabaseId(model, entity as Entity)) {
      throw new OrmError(
        'not_managed',
        `This ${model.name} has an id but was not loaded, so it cannot be removed. Pass getReference(${model.name}, id).`,
      );
    }
    // One that is not persisted yet may be waiting in a collection for a cascade.
    const state = status
      ? this.managedState(entity, 'cannot be removed')
      : this.track(entity as Entity, model, undefined);
    if (state.postponed !== undefined) {
      state.postponed.push(() => this.remove(entity));
    } else if (state.status === 'new') {
      this.withdrawn.set(entity, this.unschedule(entity));
    } else if (state.status === 'managed') {
      state.status = 'removed';
      this.deletions.add(state);
      this.revision++;
      this.announce('preRemove', state);
    }
  }

  /** @internal Removes an entity that the removal of another cascades to. */
  removeByCascade(entity: object): void {
    if (this.isAttachable(entity) && !this.isRemoved(entity)) {
      this.cascaded.add(entity);
      this.remove(entity);
    }
  }

  /** @internal */
  detach(root: object): void {
    this.cascade(root, 'detach', (entity) => {
      const state = this.stateOf(entity);
      if (state?.postponed !== undefined) {
        state.postponed.push(() => this.detach(entity));
        return state;
      }
      if (state === undefined || state.status === 'new') {
        return state && this.unschedule(entity);
      }
      this.deletions.delete(state);
      state.status = 'managed';
      this.identityMap.detach(state);
      return state;
    });
  }

  /** @internal */
  clear(): void {
    this.insertions.forEach(({ entity, postponed }) => postponed ?? this.unschedule(entity));
    this.insertions.clear();
    this.deletions.forEach((state) => (state.status = 'managed'));
    this.deletions.clear();
    this.withdrawn.clear();
    this.identityMap = new IdentityMap(this.context, this.identityMap.filters);
  }

  /** @internal */
  close(cause: unknown): void {
    this.failure ??= { cause };
  }

  /** @internal */
  assertOpen(): this {
    if (this.failure !== undefined) {
      const { cause } = this.failure;
      throw new OrmError(
        'manager_closed',
        `The entity manager is closed for the rest of this request, because its entities no longer match the database ` +
          `(${messageOf(cause).split('\n')[0]}). Call entityManager.reset() and load them again.`,
        { cause },
      );
    }
    return this;
  }

  /** @internal Keeps work that is under way for the next flush to wait for, and to fail with. */
  awaitAtFlush(work: MaybePromise<unknown>): void {
    if (isThenable(work)) {
      Promise.resolve(work).catch(() => undefined);
      this.deferred.push(() => work);
    }
  }

  /** @internal */
  get hasDeferred(): boolean {
    return this.deferred.length > 0;
  }

  /** @internal */
  async runDeferred(): Promise<void> {
    for (const task of this.deferred.splice(0)) {
      await task();
    }
  }

  /** @internal Closes it, and makes the entities that a flush inserted new again. */
  undo(flush: object): void {
    this.close(new Error('A transaction was rolled back after a flush'));
    this.states.filter((state) => state.insertedBy === flush).forEach(({ entity }) => this.unschedule(entity));
  }

  /** @internal Closes it if it holds changes, which a later flush would write without the rest of their transaction. */
  abandon(cause: unknown): void {
    try {
      if (this.insertions.size + this.deletions.size === 0 && !this.states.some(hasChanges)) {
        return;
      }
    } catch {
      // A value that cannot even be compared is a change too.
    }
    this.close(cause);
  }

  private isRemoved(entity: object): boolean {
    return stateOf(entity)?.status === 'removed' || this.withdrawn.has(entity);
  }

  /** Visits an entity and those that an operation cascades to. It goes no further where `visit` gives no state. */
  private cascade(root: object, operation: Cascade, visit: (entity: object) => EntityState | undefined): void {
    const entities = new Set([root]);
    for (const entity of entities) {
      const state = visit(entity);
      for (const relation of state?.model.relations.values() ?? []) {
        for (const related of cascades(relation, operation) ? relatedEntities(state!, relation) : []) {
          targetModelOf(state!.model, relation, related);
          entities.add(related);
        }
      }
    }
  }

  private schedule(entity: Entity, wasDeleted: boolean): EntityState {
    const model = this.context.models.of(entity, 'An entity to persist');
    this.context.idGenerator.prepare(model, entity, wasDeleted);
    const id = wasDeleted ? undefined : idOf(model, entity);
    assertIdIsFree(this.identityMap, model, id);
    const state = this.track(entity, model, id);
    this.withdrawn.delete(entity);
    if (id !== undefined && this.identityMap.get(model, id) === undefined) {
      this.identityMap.add(state);
    }
    this.insertions.add(state);
    this.revision++;
    try {
      model.collections.forEach((relation) => adoptCollection(state, relation));
      model.inverses.forEach((relation) => adoptNewInverse(state, relation));
      this.announce('prePersist', state);
    } catch (error) {
      this.unschedule(entity);
      throw error;
    }
    return state;
  }

  private track(entity: Entity, model: EntityModel, id: Id | undefined): EntityState {
    return Object.assign(new EntityState(entity, model, this.identityMap, id), {
      status: 'new',
      isLoaded: true,
    } as const);
  }

  private unschedule(entity: object): EntityState {
    const state = stateOf(entity)!;
    this.insertions.delete(state);
    this.identityMap.delete(state);
    this.revision++;
    this.context.idGenerator.takeBack(state);
    forgetState(entity);
    return state;
  }

  private announce(event: 'prePersist' | 'preRemove', state: EntityState): void {
    const { lifecycle } = this.context;
    const isStillDue = (): boolean => (event === 'prePersist' ? this.insertions : this.deletions).has(state);
    if (!state.isLoaded) {
      this.deferred.push(async () => {
        // The first to come loads them all.
        if (!state.isLoaded) {
          await this.identityMap.loader.loadEntities(this.deletions);
        }
        return isStillDue() && state.isLoaded ? lifecycle.notify(event, state) : undefined;
      });
      return;
    }
    this.awaitAtFlush(lifecycle.callEntity(event, state));
    if (lifecycle.hasListeners(event, state.model)) {
      this.deferred.push(() => isStillDue() && lifecycle.callListeners(event, state));
    }
  }
}
