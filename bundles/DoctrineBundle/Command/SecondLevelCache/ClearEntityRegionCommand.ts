import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { cachingManager, parseTypedId } from './evictionInput.ts';

export class ClearEntityRegionCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-entity-region',
    description: 'Evict an entity, its region or all entities from the second-level cache',
    arguments: {
      entity: { description: 'The entity class' },
      id: { description: 'The id of one entity; a composite one as JSON' },
    },
    options: {
      all: { type: 'boolean', description: 'Every entity region' },
      em: { description: 'The entity manager' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ entity, id, all, em }: InputOf<typeof ClearEntityRegionCommand>, io: ConsoleIO): Promise<void> {
    if (all === (entity !== undefined)) {
      throw new ConsoleError('invalid_input', 'Either name an entity, or pass --all.');
    }
    const manager = cachingManager(this.registry, em, entity);
    if (entity === undefined) {
      await manager.cache.evictEntityRegions();
      io.success('All entity regions are evicted.');
      return;
    }
    const { cache, shortName } = manager.getClassMetadata(entity);
    if (cache === undefined) {
      throw new ConsoleError('invalid_input', `${shortName} is not cached: its mapping has no @Cache.`);
    }
    if (id === undefined) {
      await manager.cache.evictEntityRegion(entity);
      io.success(`The region "${cache.region}" is evicted.`);
    } else {
      await manager.cache.evictEntity(entity, parseTypedId(manager, entity, id));
      io.success(`${shortName} ${id} is evicted.`);
    }
  }
}
