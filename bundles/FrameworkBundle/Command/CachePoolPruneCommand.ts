import type { Cache } from 'partita/cache';
import { type Command, type ConsoleIO, defineCommand } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';

export class CachePoolPruneCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:pool:prune',
    description: 'Remove the files of expired cache entries',
  });

  constructor(private readonly pools: ServiceLocator<Cache>) {}

  async execute(_input: object, io: ConsoleIO): Promise<void> {
    for (const name of this.pools.keys) {
      await (await this.pools.get(name)).strict.prune();
    }
    io.success(`Pruned ${this.pools.keys.join(', ')}.`);
  }
}
