import { type EntityManager, load, type ManagerEventArgs } from 'partita/orm';
import { now } from '../now.ts';
import { deletionFieldOf } from './deletionFieldOf.ts';

type Entity = Record<string, unknown>;

/** Turns the removal of a soft-deletable entity into an update. One that is removed already is deleted for good. */
export class SoftDeleteListener {
  /** By the unit of work, which is each scope's own. */
  private readonly removed = new WeakMap<EntityManager['unitOfWork'], object[]>();

  async onFlush({ entityManager }: ManagerEventArgs): Promise<void> {
    const { unitOfWork, metadata } = entityManager;
    const removed = this.removed.get(unitOfWork) ?? [];
    for (const entity of [...unitOfWork.scheduledDeletions] as Entity[]) {
      const field = deletionFieldOf(metadata.ofInstance(entity)!);
      if (field !== undefined && ((await load(entity))[field] ?? null) === null) {
        entity[field] = now();
        entityManager.persist(entity);
        removed.push(entity);
      }
    }
    this.removed.set(unitOfWork, removed);
  }

  /** While it stayed managed, `find()` would give it without asking the database. */
  postFlush({ entityManager }: ManagerEventArgs): void {
    this.removed
      .get(entityManager.unitOfWork)
      ?.splice(0)
      .forEach((entity) => entityManager.detach(entity));
  }
}
