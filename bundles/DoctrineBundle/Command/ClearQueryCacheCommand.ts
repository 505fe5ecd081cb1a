import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

export class ClearQueryCacheCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-query',
    description: 'Forget the compiled queries of an entity manager in this process',
    options: { em: { description: 'The entity manager' } },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  execute({ em }: InputOf<typeof ClearQueryCacheCommand>, io: ConsoleIO): void {
    this.registry.getManager(em).queryCache.clear();
    io.success('The query cache of this process is empty.');
    io.note('Each process keeps its own in memory, for the mapping that it started with. A restart empties it.');
  }
}
