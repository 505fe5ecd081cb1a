import type { EntityManager, Repository } from 'partita/orm';
import type { ManagerRegistry } from './ManagerRegistry.ts';

type RepositoryClass = new (entityManager: EntityManager, entity: string) => Repository<object>;

/** The manager's own repository of an entity if that is of the class that is asked for, and otherwise a new one. */
export function createRepository(
  registry: ManagerRegistry,
  entity: string,
  repositoryClass: RepositoryClass,
): Repository<object> {
  const manager = registry.getManagerForClass(entity) ?? registry.getManager();
  const own = manager.getRepository<object>(entity);
  return own instanceof repositoryClass ? own : new repositoryClass(manager, manager.metadata.get(entity).name);
}
