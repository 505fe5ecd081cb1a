import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { cachingManager } from './evictionInput.ts';

export class ClearQueryRegionCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-query-region',
    description: 'Evict the results of cacheable queries from the second-level cache',
    arguments: { region: { description: 'By default the region of the queries that name none' } },
    options: {
      all: { type: 'boolean', description: 'Every query region' },
      em: { description: 'The entity manager' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ region, all, em }: InputOf<typeof ClearQueryRegionCommand>, io: ConsoleIO): Promise<void> {
    if (all && region !== undefined) {
      throw new ConsoleError('invalid_input', 'Either name a region, or pass --all.');
    }
    const { cache } = cachingManager(this.registry, em);
    if (all) {
      await cache.evictQueryRegions();
      io.success('All query regions are evicted.');
    } else {
      await cache.evictQueryRegion(region);
      io.success(`The ${region === undefined ? 'default query region' : `region "${region}"`} is evicted.`);
    }
  }
}
