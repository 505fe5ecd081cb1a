import { Collection, contentsOf } from '../collections/Collection.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { EntityNotFoundError } from '../entities/NotLoadedError.ts';
import type { Entity, ReferenceModel, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { storedTarget, targetModelOf } from './changes.ts';
import { dirtyCollections } from './FlushPlan.ts';
import { adoptCollection, cascades, isReplaced, peek, relatedEntities } from './related.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

/** Draws the consequences of what the application did to its entities: cascades, orphans and the owning sides. */
export class Reconciler {
  /** Removals are followed once, so that a listener can take them back. */
  private readonly followed = new Set<EntityState>();
  private readonly knownOrphans = new Set<object>();

  constructor(
    private readonly context: OrmContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async run(): Promise<void> {
    const { unitOfWork } = this;
    const { idGenerator } = this.context;
    for (let revision = -1; (await unitOfWork.runDeferred()) || revision !== unitOfWork.revision;) {
      revision = unitOfWork.revision;
      await this.loadChangedReferences();
      for (const state of this.survivors) {
        for (const relation of [...state.model.collections, ...state.model.inverses]) {
          if (this.isAssigned(state, relation)) {
            await this.followAssignment(state, relation);
          }
        }
        this.persistRelated(state);
      }
      this.removeOrphans();
      await this.followRemovals();
    }
    this.dropWithdrawn();
    this.survivors.forEach((state) => this.assertRelatedArePersisted(state));
    for (const state of unitOfWork.insertions) {
      if (idGenerator.isNeeded(state)) {
        await idGenerator.generate(state);
      }
    }
  }

  private get survivors(): EntityState[] {
    return this.unitOfWork.states.filter((state) => state.status !== 'removed');
  }

  private async loadChangedReferences(): Promise<void> {
    const changed = this.survivors.filter(
      ({ writes, unread, model }) => writes || unread?.has(model.version?.name ?? ''),
    );
    await this.unitOfWork.identityMap.loader.loadEntities(changed);
    const missing = changed.find((state) => state.isMissing);
    if (missing !== undefined) {
      throw new EntityNotFoundError(missing);
    }
  }

  private isAssigned(state: EntityState, relation: RemoteModel): boolean {
    if (relation.kind === 'collection') {
      return isReplaced(state, relation);
    }
    const value = peek(state, relation);
    return value !== undefined && value !== state.inverses?.get(relation.name);
  }

  private async followAssignment(state: EntityState, relation: RemoteModel): Promise<void> {
    const { entity, model, identityMap } = state;
    const value = peek(state, relation);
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
    if (old && old !== value && (old[mappedBy] ?? entity) === entity) {
      if (relation.metadata.orphanRemoval) {
        this.unitOfWork.remove(old);
      } else {
        old[mappedBy] = null;
      }
    }
    // The other side may be a reference, which has to be loaded now.
    this.unitOfWork.revision++;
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

  /** An orphan has left its owner, and has not been taken in by another. */
  private removeOrphans(): void {
    const [abandoned, held] = [new Set<object>(), new Set<object>()];
    for (const state of [...this.unitOfWork.states, ...this.unitOfWork.withdrawn.values()]) {
      for (const relation of state.model.relations.values()) {
        if (relation.kind === 'polymorphic' || relation.kind === 'inverse' || !relation.metadata.orphanRemoval) {
          continue;
        }
        this.abandonedBy(state, relation).forEach((entity) => abandoned.add(entity));
        if (state.status !== 'removed') {
          relatedEntities(state, relation).forEach((entity) => held.add(entity));
        }
      }
    }
    for (const entity of abandoned) {
      if (!held.has(entity) && !this.knownOrphans.has(entity) && this.isAttachable(entity)) {
        this.knownOrphans.add(entity);
        this.unitOfWork.remove(entity);
      }
    }
  }

  private abandonedBy(state: EntityState, relation: ReferenceModel | RemoteModel<'collection'>): object[] {
    if (relation.kind === 'reference') {
      const stored = state.isLoaded ? storedTarget(state, relation)?.entity : undefined;
      return stored === undefined || stored === peek(state, relation) ? [] : [stored];
    }
    const collection = state.collections?.get(relation.name);
    const left = [...((collection && contentsOf(collection).orphans) ?? [])];
    return left.filter((item) => !hasMoved(item as Entity, state, relation));
  }

  private async followRemovals(): Promise<void> {
    const { unitOfWork } = this;
    const { loader } = unitOfWork.identityMap;
    const removed = [...unitOfWork.deletions, ...unitOfWork.withdrawn.values()].filter(
      (state) => !this.followed.has(state),
    );
    await loader.loadEntities(removed);
    for (const [model, states] of Map.groupBy(removed, (state) => state.model)) {
      states.forEach((state) => (state.isMissing ? unitOfWork.detach(state.entity) : this.followed.add(state)));
      const owners = states.filter((state) => !state.isMissing);
      for (const relation of [...model.relations.values()].filter((each) => cascades(each, 'remove'))) {
        await loader.loadRelation(owners, relation.name);
        const known = owners.flatMap((owner) =>
          relatedEntities(owner, relation).filter((item) => !hasMoved(item, owner, relation)),
        );
        for (const related of [...known, ...this.movedTo(owners, relation)]) {
          if (this.isAttachable(related)) {
            unitOfWork.remove(related);
          }
        }
      }
    }
  }

  /** The entities whose owning side has been pointed at one of the owners, which their inverse sides do not show yet. */
  private movedTo(owners: readonly EntityState[], relation: RelationModel): object[] {
    if (!isInverseOfToOne(relation)) {
      return [];
    }
    const entities = new Set<unknown>(owners.map(({ entity }) => entity));
    return this.survivors
      .filter((state) => state.model.isA(relation.target))
      .filter((state) => entities.has(peek(state, state.model.relations.get(relation.metadata.mappedBy!)!)))
      .map(({ entity }) => entity);
  }

  /** Whether an entity is of this unit of work or of none yet. */
  private isAttachable(entity: object): boolean {
    return stateOf(entity) === undefined || this.unitOfWork.stateOf(entity) !== undefined;
  }

  /** Like a deleted entity, one that never gets its row leaves the collections that it was put in. */
  private dropWithdrawn(): void {
    const { withdrawn } = this.unitOfWork;
    for (const state of withdrawn.size === 0 ? [] : this.survivors) {
      for (const contents of [...(state.collections?.values() ?? [])].map(contentsOf)) {
        contents.replace(contents.items.filter((item) => !withdrawn.has(item)));
      }
    }
  }

  /** An inverse side is saved through the other entity, and nothing of a detached entity is saved. */
  private assertAttached(item: object, { model }: EntityState, { name }: RemoteModel): void {
    if (!this.isAttachable(item)) {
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

function isInverseOfToOne(relation: RelationModel): relation is RemoteModel<'collection'> | RemoteModel<'inverse'> {
  return relation.kind === 'inverse' || (relation.kind === 'collection' && relation.metadata.kind === 'oneToMany');
}

/** Whether an item on an inverse side has been given another owner, of which that side knows nothing yet. */
function hasMoved(item: Entity, owner: EntityState, relation: RelationModel): boolean {
  if (!isInverseOfToOne(relation)) {
    return false;
  }
  const side = item[relation.metadata.mappedBy!];
  // Under `orphanRemoval`, one that is nobody's goes all the same.
  return side === null ? !relation.metadata.orphanRemoval : side !== undefined && side !== owner.entity;
}
