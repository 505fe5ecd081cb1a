import { Collection, type EntityManager, load } from 'partita/orm';
import { now } from '../now.ts';
import { deletionFieldOf } from './deletionFieldOf.ts';

type Entity = Record<string, unknown>;

/** What one flush hides, restores and deletes for good. */
export class SoftDeletions {
  private readonly hidden = new Set<Entity>();
  private readonly purged = new Set<Entity>();
  private readonly restored = new Set<Entity>();
  /** One for all, by which those that were hidden together are known again. */
  private readonly time = now();

  constructor(private readonly manager: EntityManager) {}

  async review(): Promise<void> {
    const { unitOfWork } = this.manager;
    const doomed = new Set(unitOfWork.scheduledDeletions as Entity[]);
    for (const entity of Array.from(doomed)) {
      const field = this.fieldOf(entity);
      if (field === undefined || this.purged.has(entity)) {
        continue;
      }
      if (this.hidden.has(entity) || ((await load(entity))[field] ?? null) === null) {
        entity[field] ??= new Date(this.time);
        this.hidden.add(entity);
        await this.keep(entity, doomed);
      } else if (doomed.has(entity)) {
        await this.purge(entity);
      }
    }
    for (const entity of unitOfWork.scheduledUpdates as Entity[]) {
      const field = this.fieldOf(entity);
      const [before, after] = (field !== undefined && unitOfWork.getEntityChangeSet(entity)[field]) || [];
      if (before instanceof Date && (after ?? null) === null) {
        await this.restore(entity, before);
      }
    }
  }

  /** Lets go of the hidden entities that are saved. False while the next flush, which may have begun, has others. */
  finish(): boolean {
    const { manager, hidden } = this;
    const isSaved = (entity: Entity): boolean =>
      !manager.contains(entity) || !Object.hasOwn(manager.unitOfWork.getEntityChangeSet(entity), this.fieldOf(entity)!);
    const saved = [...hidden].filter(isSaved);
    saved.forEach((entity) => hidden.delete(entity));
    manager.unitOfWork.evict(saved);
    return hidden.size === 0;
  }

  /** Cancels a removal, and those that it cascaded to, so that the entity can be restored whole. */
  private async keep(entity: Entity, doomed: Set<Entity>): Promise<void> {
    if (doomed.delete(entity)) {
      this.manager.persist(entity);
      for (const name of this.cascadesOf(entity)) {
        for (const child of await related(entity, name)) {
          await this.keep(child, doomed);
        }
      }
    }
  }

  /** The cascade does not see the hidden children, whose keys would stop the deletion. */
  private async purge(entity: Entity): Promise<void> {
    if (!this.purged.has(entity)) {
      this.purged.add(entity);
      this.manager.remove(entity);
      for (const child of await this.allChildrenOf(entity)) {
        await this.purge(child);
      }
    }
  }

  /** Brings back the children that were hidden at the same time. */
  private async restore(entity: Entity, time: Date): Promise<void> {
    if (this.restored.has(entity)) {
      return;
    }
    this.restored.add(entity);
    for (const child of await this.allChildrenOf(entity)) {
      const field = this.fieldOf(child);
      if (field === undefined || (child[field] as Date | null)?.getTime() === time.getTime()) {
        Object.assign(child, field !== undefined && { [field]: null });
        await this.restore(child, time);
      }
    }
  }

  /** A collection may have been loaded under the filter, so the database is asked where that is possible. */
  private allChildrenOf(entity: Entity): Promise<Entity[]> {
    const { manager } = this;
    const { associations } = manager.metadata.ofInstance(entity)!;
    return manager.filters.without('soft_deletable', async () => {
      const children: Entity[][] = [];
      for (const name of this.cascadesOf(entity)) {
        const { kind, mappedBy, target } = associations[name] ?? {};
        if (mappedBy === undefined || kind === 'manyToMany') {
          children.push(await Promise.all((await related(entity, name)).map((child) => load(child))));
        } else {
          const stored = await manager.getRepository<Entity>(target!).findBy({ [mappedBy]: entity });
          children.push(stored.filter((child) => child[mappedBy] === entity));
        }
      }
      return children.flat();
    });
  }

  private cascadesOf(entity: Entity): string[] {
    const { associations, polymorphic } = this.manager.metadata.ofInstance(entity)!;
    return [...Object.values(associations), ...Object.values(polymorphic)]
      .filter(({ cascade }) => cascade.includes('remove'))
      .map(({ name }) => name);
  }

  private fieldOf(entity: Entity): string | undefined {
    return deletionFieldOf(this.manager.metadata.ofInstance(entity)!);
  }
}

async function related(entity: Entity, name: string): Promise<Entity[]> {
  await load<object>(entity, name);
  const value = entity[name] as Collection<Entity> | Entity | null;
  return value instanceof Collection ? value.toArray() : value === null ? [] : [value];
}
