import { contentsOf } from '../collections/Collection.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { Entity, ReferenceModel, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { storedTarget } from './changes.ts';
import { cascades, peek, relatedEntities } from './related.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

/** Finds what else one flush has to delete. Each entity is considered once, so that a listener can take that back. */
export class Removals {
  private readonly followed = new Set<EntityState>();
  private readonly knownOrphans = new Set<object>();

  constructor(private readonly unitOfWork: UnitOfWork) {}

  /** The removed entities whose cascades have not been followed. */
  get unfollowed(): EntityState[] {
    const { deletions, withdrawn } = this.unitOfWork;
    return [...deletions, ...withdrawn.values()].filter((state) => !this.followed.has(state));
  }

  async follow(removed: readonly EntityState[]): Promise<void> {
    const { unitOfWork } = this;
    const { loader } = unitOfWork.identityMap;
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
          if (this.unitOfWork.isAttachable(related)) {
            unitOfWork.remove(related);
          }
        }
      }
    }
  }

  /** An orphan has left its owner, and has not been taken in by another. */
  removeOrphans(): void {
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
      if (!held.has(entity) && !this.knownOrphans.has(entity) && this.unitOfWork.isAttachable(entity)) {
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

  /** Like a deleted entity, one that never gets its row leaves the collections that it was put in. */
  dropWithdrawn(): void {
    const { withdrawn } = this.unitOfWork;
    for (const state of withdrawn.size === 0 ? [] : this.unitOfWork.survivors) {
      for (const contents of [...(state.collections?.values() ?? [])].map(contentsOf)) {
        contents.replace(contents.items.filter((item) => !withdrawn.has(item)));
      }
    }
  }

  /** The entities whose owning side has been pointed at one of the owners, which their inverse sides do not show yet. */
  private movedTo(owners: readonly EntityState[], relation: RelationModel): object[] {
    if (!isInverseOfToOne(relation)) {
      return [];
    }
    const entities = new Set<unknown>(owners.map(({ entity }) => entity));
    return this.unitOfWork.survivors
      .filter((state) => state.model.isA(relation.target))
      .filter((state) => entities.has(peek(state, state.model.relations.get(relation.metadata.mappedBy!)!)))
      .map(({ entity }) => entity);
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
