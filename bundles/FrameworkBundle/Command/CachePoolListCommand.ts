import { type Cache, CacheError } from 'partita/cache';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';
import { FORMAT_OPTION } from '../Console/formatting.ts';

export class CachePoolListCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:pool:list',
    description: 'List the cache pools and their stores',
    options: {
      count: { type: 'boolean', description: 'Also count the entries, which walks each store' },
      format: FORMAT_OPTION,
    },
  });

  constructor(private readonly pools: ServiceLocator<Cache>) {}

  async execute({ count, format }: InputOf<typeof CachePoolListCommand>, io: ConsoleIO): Promise<void> {
    const rows = [];
    for (const name of this.pools.keys.toSorted()) {
      const pool = await this.pools.get(name);
      rows.push({ name, store: pool.description, entries: count ? await this.count(pool, io) : undefined });
    }
    if (format === 'json') {
      io.json(rows);
      return;
    }
    io.table(
      ['Pool', 'Store', ...(count ? ['Entries'] : [])],
      rows.map(({ name, store, entries }) => [name, store, ...(count ? [String(entries ?? 'unknown')] : [])]),
    );
  }

  private async count(pool: Cache, io: ConsoleIO): Promise<number | null> {
    try {
      return await pool.strict.count();
    } catch (error) {
      if (!(error instanceof CacheError)) {
        throw error;
      }
      io.warning(error.message);
      return null;
    }
  }
}
