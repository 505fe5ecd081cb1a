import type { EntityManager, ManagerEventArgs } from 'partita/orm';
import { SoftDeletions } from './SoftDeletions.ts';

/** Turns the removal of a soft-deletable entity into an update. One that is removed already is deleted for good. */
export class SoftDeleteListener {
  /** By the unit of work, which is each scope's own. */
  private readonly flushes = new WeakMap<EntityManager['unitOfWork'], SoftDeletions>();

  onFlush(event: ManagerEventArgs): Promise<void> {
    return this.preWrite(event);
  }

  /** Other listeners may remove entities up to the last moment. */
  preWrite({ entityManager }: ManagerEventArgs): Promise<void> {
    const deletions = this.flushes.get(entityManager.unitOfWork) ?? new SoftDeletions(entityManager);
    this.flushes.set(entityManager.unitOfWork, deletions);
    return deletions.review();
  }

  postFlush({ entityManager: { unitOfWork } }: ManagerEventArgs): void {
    if (this.flushes.get(unitOfWork)?.finish()) {
      this.flushes.delete(unitOfWork);
    }
  }
}
