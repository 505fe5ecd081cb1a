import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../ManagerRegistry.ts';
import type { MetadataLoader } from '../Mapping/MetadataLoader.ts';

export class ClearMetadataCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-metadata',
    description: 'Compile the mappings again, for the processes that start from now on',
    options: { em: { description: 'The entity manager; by default all' } },
  });

  constructor(
    private readonly registry: ManagerRegistry,
    private readonly loaders: Readonly<Record<string, MetadataLoader>>,
  ) {}

  async execute({ em }: InputOf<typeof ClearMetadataCommand>, io: ConsoleIO): Promise<void> {
    for (const name of em === undefined ? Object.keys(this.loaders) : [this.registry.getManager(em).name]) {
      const { all } = await this.loaders[name]!.reload();
      io.success(
        `Compiled the metadata of the manager "${name}": ${all.length} ${all.length === 1 ? 'entity' : 'entities'}.`,
      );
    }
  }
}
