import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { didYouMean } from 'partita/support';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { cachingManager, parseTypedId } from './evictionInput.ts';

export class ClearCollectionRegionCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-collection-region',
    description: 'Evict a collection, its region or all collections from the second-level cache',
    arguments: {
      entity: { description: 'The class of the owner' },
      association: { description: 'The name of the collection' },
      id: { description: 'The id of one owner; a composite one as JSON' },
    },
    options: {
      all: { type: 'boolean', description: 'Every collection region' },
      em: { description: 'The entity manager' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute(input: InputOf<typeof ClearCollectionRegionCommand>, io: ConsoleIO): Promise<void> {
    const { entity, association, id, all, em } = input;
    if (all ? entity !== undefined : association === undefined) {
      throw new ConsoleError('invalid_input', 'Either name an entity and its collection, or pass --all.');
    }
    const manager = cachingManager(this.registry, em, entity);
    if (entity === undefined || association === undefined) {
      await manager.cache.evictCollectionRegions();
      io.success('All collection regions are evicted.');
      return;
    }
    const { associations, shortName } = manager.getClassMetadata(entity);
    const cached = Object.values(associations).filter(({ cache, joinColumns }) => cache && joinColumns.length === 0);
    const region = cached.find(({ name }) => name === association)?.cache?.region;
    if (region === undefined) {
      const names = cached.map(({ name }) => name);
      const problem = `${shortName} has no cached collection "${association}".`;
      throw new ConsoleError('invalid_input', problem + didYouMean(association, names));
    }
    if (id === undefined) {
      await manager.cache.evictCollectionRegion(entity, association);
      io.success(`The region "${region}" is evicted.`);
    } else {
      await manager.cache.evictCollection(entity, association, parseTypedId(manager, entity, id));
      io.success(`The collection "${association}" of ${shortName} ${id} is evicted.`);
    }
  }
}
