import { contentsOf } from '../collections/Collection.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import type { Entity, ReferenceModel, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { isSameEntity } from '../model/identifiers.ts';
import { storedTarget } from './changes.ts';
import { cascades, peek, relatedEntities } from './related.ts';
import { followInverse } from './settle.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

/** Finds what else one flush has to delete. Each entity is considered once, so that a listener can take that back. */
export class Removals {
  private readonly followed = new Set<EntityState>();
  private readonly knownOrphans = new Set<object>();
  private readonly displaced: Array<{ item: Entity; owner: EntityState; relation: RelationModel }> = [];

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
          unitOfWork.removeByCascade(related);
        }
      }
    }
  }

  /** Notes an entity that has left the inverse side of a one-to-one with `orphanRemoval`. */
  noteDisplaced(item: Entity, owner: EntityState, relation: RelationModel): void {
    this.displaced.push({ item, owner, relation });
  }

  /** An orphan has left its owner, and has not been taken in by another. */
  removeOrphans(): void {
    const { unitOfWork, knownOrphans } = this;
    const keepers = [...unitOfWork.states, ...unitOfWork.withdrawn.values()].flatMap((owner) =>
      orphanRelationsOf(owner).map((relation) => ({ owner, relation })),
    );
    const displaced = this.displaced.splice(0).filter(({ item, owner, relation }) => !hasMoved(item, owner, relation));
    const orphans = new Set<object>([
      ...displaced.map(({ item }) => item),
      ...keepers.flatMap(({ owner, relation }) => this.abandonedBy(owner, relation)),
    ]);
    for (const { owner, relation } of orphans.size === 0 ? [] : keepers) {
      for (const item of owner.status === 'removed' ? [] : relatedEntities(owner, relation)) {
        const managed = this.managedFor(item);
        if (orphans.has(managed) && !hasMoved(item, owner, relation)) {
          orphans.delete(managed);
        }
      }
    }
    for (const entity of orphans) {
      if (!knownOrphans.has(entity) && unitOfWork.isAttachable(entity)) {
        knownOrphans.add(entity);
        unitOfWork.remove(entity);
      }
    }
  }

  /** A detached entity in a relation keeps its row there, for which the unit of work may have another object. */
  private managedFor(entity: object): object {
    const { identityMap } = this.unitOfWork;
    const state = stateOf(entity);
    const isDetached = state?.status === 'managed' && state.identityMap !== identityMap;
    return (isDetached ? identityMap.get(state.model, state.id!)?.entity : undefined) ?? entity;
  }

  private abandonedBy(state: EntityState, relation: ReferenceModel | RemoteModel<'collection'>): object[] {
    if (state.isReadOnly || (relation.kind === 'reference' && state.model.metadata.readOnly)) {
      return [];
    }
    if (relation.kind === 'reference') {
      const stored = state.isLoaded ? storedTarget(state, relation)?.entity : undefined;
      return stored === undefined || stored === peek(state, relation) ? [] : [stored];
    }
    const collection = state.collections?.get(relation.name);
    const left = [...((collection && contentsOf(collection).orphans) ?? [])];
    return left.filter((item) => !hasMoved(item as Entity, state, relation));
  }

  /** Like a deleted entity, one that never gets its row leaves the collections and inverse sides that it was put in. */
  dropWithdrawn(): void {
    const { withdrawn } = this.unitOfWork;
    for (const state of withdrawn.size === 0 ? [] : this.unitOfWork.survivors) {
      for (const contents of [...(state.collections?.values() ?? [])].map(contentsOf)) {
        contents.replace(contents.items.filter((item) => !withdrawn.has(item)));
      }
      state.inverses?.forEach((target, name) => target && withdrawn.has(target) && followInverse(state, name, null));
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

function orphanRelationsOf({ model }: EntityState): Array<ReferenceModel | RemoteModel<'collection'>> {
  return [...model.toOnes, ...model.collections]
    .filter((relation) => relation.kind !== 'polymorphic')
    .filter((relation) => relation.metadata.orphanRemoval);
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
  return side === null ? !relation.metadata.orphanRemoval : side !== undefined && !isSameEntity(side, owner.entity);
}
