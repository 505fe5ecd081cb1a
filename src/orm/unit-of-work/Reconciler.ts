import type { MaybePromise } from '../../support/index.ts';
import { Collection } from '../collections/Collection.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { EntityNotFoundError } from '../entities/NotLoadedError.ts';
import type { Entity, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { describeEntity, isSameEntity } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { targetModelOf } from './changes.ts';
import { dirtyCollections } from './FlushPlan.ts';
import { adoptCollection, cascades, isAssigned, peek, relatedEntities } from './related.ts';
import { assertIdIsFree } from './assertIdIsFree.ts';
import { Removals } from './Removals.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

/** Draws the consequences of what the application did to its entities: cascades, orphans and the owning sides. */
export class Reconciler {
  private readonly removals: Removals;
  /** What has been tried, and is not tried again when it has not helped. */
  private readonly attempts = new Map<EntityState, Set<string>>();

  constructor(
    private readonly context: OrmContext,
    private readonly unitOfWork: UnitOfWork,
  ) {
    this.removals = new Removals(unitOfWork);
  }

  /**
   * Calls `then` at a moment when nothing is left to do. Other code of the scope runs during every `await`, and may
   * change entities, so the last check and `then` are one synchronous step.
   */
  async run<T>(then: () => T): Promise<T> {
    this.attempts.clear();
    for (let work = this.findWork(); work !== undefined; work = this.findWork()) {
      await work();
    }
    this.removals.dropWithdrawn();
    this.unitOfWork.insertions.forEach((state) => assertIdIsFree(state.identityMap, state.model, state.id, state));
    this.unitOfWork.survivors.forEach((state) => this.assertRelatedArePersisted(state));
    return then();
  }

  /** Does what needs no waiting, and returns the first thing that does. */
  private findWork(): (() => MaybePromise<void>) | undefined {
    const { unitOfWork, removals } = this;
    if (unitOfWork.hasDeferred) {
      return () => unitOfWork.runDeferred();
    }
    const { survivors, revision } = unitOfWork;
    const unloaded = survivors.filter((state) => mustBeLoaded(state) && this.isFirstAttempt(state, 'load()'));
    if (unloaded.length > 0) {
      return () => this.load(unloaded);
    }
    // What a removed entity was made to let go of is not removed with it.
    const assignments = [...unitOfWork.states, ...unitOfWork.withdrawn.values()].flatMap((state) =>
      this.assignmentsOf(state),
    );
    if (assignments.length > 0) {
      return () => inTurn(assignments, ({ state, relation }) => this.followAssignment(state, relation));
    }
    survivors.forEach((state) => this.persistRelated(state));
    removals.removeOrphans();
    if (unitOfWork.revision !== revision) {
      return () => undefined;
    }
    const removed = removals.unfollowed;
    if (removed.length > 0) {
      return () => removals.follow(removed);
    }
    const { idGenerator } = this.context;
    const nameless = [...unitOfWork.insertions].filter(
      (state) => idGenerator.isNeeded(state) && this.isFirstAttempt(state, 'generate()'),
    );
    return nameless.length === 0 ? undefined : () => inTurn(nameless, (state) => idGenerator.generate(state));
  }

  private isFirstAttempt(state: EntityState, task: string): boolean {
    const tasks = this.attempts.get(state) ?? new Set();
    this.attempts.set(state, tasks);
    return tasks.size < tasks.add(task).size;
  }

  private async load(states: readonly EntityState[]): Promise<void> {
    await this.unitOfWork.identityMap.loader.loadEntities(states);
    const missing = states.find((state) => state.isMissing);
    if (missing !== undefined) {
      throw new EntityNotFoundError(missing);
    }
  }

  private assignmentsOf(state: EntityState): Array<{ state: EntityState; relation: RemoteModel }> {
    return [...state.model.collections, ...state.model.inverses]
      .filter((relation) => isAssigned(state, relation) && this.isFirstAttempt(state, relation.name))
      .map((relation) => ({ state, relation }));
  }

  private async followAssignment(state: EntityState, relation: RemoteModel): Promise<void> {
    const { entity, model, identityMap } = state;
    const value = peek(state, relation);
    if (value === undefined && state.collections?.has(relation.name)) {
      // As Object.assign() leaves it for a key that was not sent. That must not empty the collection.
      entity[relation.name] = state.collections.get(relation.name);
      return;
    }
    await identityMap.loader.loadRemote([state], relation);
    if (relation.kind === 'collection') {
      await (value instanceof Collection ? value.load() : undefined);
      adoptCollection(state, relation);
      return;
    }
    const mappedBy = relation.metadata.mappedBy!;
    const old = state.inverses?.get(relation.name) as Entity | null | undefined;
    (state.inverses ??= new Map()).set(relation.name, value as object | null);
    if (value !== null) {
      targetModelOf(model, relation as RelationModel, value);
      this.assertAttached(value as object, state, relation);
      (value as Entity)[mappedBy] = entity;
    }
    if (old && old !== value && isSameEntity(old[mappedBy] ?? entity, entity)) {
      if (relation.metadata.orphanRemoval) {
        this.removals.noteDisplaced(old, state, relation as RelationModel);
      } else {
        old[mappedBy] = null;
      }
    }
  }

  private persistRelated(state: EntityState): void {
    for (const relation of state.model.relations.values()) {
      for (const related of cascades(relation, 'persist') ? relatedEntities(state, relation) : []) {
        targetModelOf(state.model, relation, related);
        if (stateOf(related) === undefined) {
          this.unitOfWork.discover(related);
        }
      }
    }
  }

  /** An inverse side is saved through the other entity, and nothing of a detached entity is saved. */
  private assertAttached(item: object, { model }: EntityState, { name }: RemoteModel): void {
    if (!this.unitOfWork.isAttachable(item)) {
      this.unitOfWork.managedState(item, `cannot be put in ${model.name}.${name}`);
    }
  }

  private assertRelatedArePersisted(state: EntityState): void {
    for (const { relation, contents } of dirtyCollections(state)) {
      if (!relation.metadata.owning) {
        contents.difference().added.forEach((item) => this.assertAttached(item, state, relation));
      }
    }
    for (const relation of state.model.relations.values()) {
      for (const related of relatedEntities(state, relation)) {
        const target = targetModelOf(state.model, relation, related);
        const known = stateOf(related);
        if (known === undefined || (known.status === 'new' && !this.unitOfWork.insertions.has(known))) {
          throw new OrmError(
            'not_persisted',
            `"${relation.name}" of ${describeEntity(state.model, state.status === 'new' ? undefined : state.id)} holds a new ` +
              `${target.name} that has not been persisted. Call persist() on it, or add cascade: ['persist'] to the association.`,
          );
        }
      }
    }
  }
}

/** A reference that was assigned to has no snapshot to compare with, and a partial entity may lack its version. */
function mustBeLoaded({ writes, unread, model }: EntityState): boolean {
  return writes !== undefined || (model.version !== undefined && unread?.has(model.version.name) === true);
}

async function inTurn<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  for (const item of items) {
    await work(item);
  }
}
