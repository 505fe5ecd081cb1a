import { Collection, type EntityManager, load, type ManagerEventArgs } from 'partita/orm';
import { now } from '../now.ts';
import { deletionFieldOf } from './deletionFieldOf.ts';

type Entity = Record<string, unknown>;

/** Cancels a removal, and those that it cascaded to, so that the entity can be restored whole. */
async function keep(entity: Entity, doomed: Set<Entity>, manager: EntityManager): Promise<void> {
  if (!doomed.delete(entity)) {
    return;
  }
  manager.persist(entity);
  const { associations, polymorphic } = manager.metadata.ofInstance(entity)!;
  for (const { name, cascade } of [...Object.values(associations), ...Object.values(polymorphic)]) {
    if (!cascade.includes('remove')) {
      continue;
    }
    await load<object>(entity, name);
    const related = entity[name];
    for (const child of (related instanceof Collection ? related.toArray() : [related]) as Entity[]) {
      await keep(child, doomed, manager);
    }
  }
}

/** Turns the removal of a soft-deletable entity into an update. One that is removed already is deleted for good. */
export class SoftDeleteListener {
  /** By the unit of work, which is each scope's own. */
  private readonly removed = new WeakMap<EntityManager['unitOfWork'], object[]>();

  async onFlush({ entityManager }: ManagerEventArgs): Promise<void> {
    const { unitOfWork, metadata } = entityManager;
    const removed = this.removed.get(unitOfWork) ?? [];
    const doomed = new Set(unitOfWork.scheduledDeletions as Entity[]);
    for (const entity of Array.from(doomed)) {
      const field = deletionFieldOf(metadata.ofInstance(entity)!);
      if (field !== undefined && ((await load(entity))[field] ?? null) === null) {
        entity[field] = now();
        await keep(entity, doomed, entityManager);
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
