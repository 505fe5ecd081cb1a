import { type Cache, CacheError } from 'partita/cache';
import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';
import { didYouMean } from 'partita/support';

export class CachePoolClearCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:pool:clear',
    description: 'Remove the entries of cache pools',
    arguments: { pools: { list: true, description: 'Names that cache:pool:list shows' } },
    options: {
      all: { type: 'boolean', description: 'Every pool' },
      tag: { list: true, description: 'Only the entries with this tag' },
    },
  });

  constructor(private readonly pools: ServiceLocator<Cache>) {}

  async execute({ pools, all, tag }: InputOf<typeof CachePoolClearCommand>, io: ConsoleIO): Promise<number> {
    const known = this.pools.keys;
    const unknown = pools.find((name) => !known.includes(name));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, known) || ` There are: ${known.join(', ')}.`;
      throw new ConsoleError('invalid_input', `There is no cache pool "${unknown}".${hint}`);
    }
    if (all === pools.length > 0) {
      throw new ConsoleError('invalid_input', `Either name pools (${known.join(', ')}) or pass --all.`);
    }
    let exitCode: number = Command.SUCCESS;
    for (const name of all ? known : pools) {
      try {
        await this.clear(name, tag, io);
      } catch (error) {
        if (!(error instanceof CacheError)) {
          throw error;
        }
        io.error(`${name} was not cleared. ${error.message}`);
        exitCode = Command.FAILURE;
      }
    }
    return exitCode;
  }

  suggest(parameter: string): string[] {
    return parameter === 'pools' ? this.pools.keys : [];
  }

  private async clear(name: string, tags: string[], io: ConsoleIO): Promise<void> {
    const { strict, description } = await this.pools.get(name);
    await (tags.length === 0 ? strict.clear() : strict.invalidateTags(tags));
    if (description.startsWith('memory:')) {
      io.warning(`${name} is in the memory of each process. Restart running servers to clear theirs.`);
    } else {
      io.success(tags.length === 0 ? `Cleared ${name}.` : `Invalidated ${tags.join(', ')} in ${name}.`);
    }
  }
}
