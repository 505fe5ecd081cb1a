import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { FixtureLoader } from '../../Fixtures/FixtureLoader.ts';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import { agrees, countOf, EM } from './common.ts';

export class LoadFixturesCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:fixtures:load',
    description: 'Empty the mapped tables and load the fixtures',
    options: {
      em: EM,
      append: { type: 'boolean', description: 'Keep the rows that are there' },
      group: { list: true, description: 'Load only this group or class, and what it depends on' },
      purgeExclusions: { list: true, description: 'A table that keeps its rows' },
      purgeWithTruncate: { type: 'boolean', description: 'Also have generated ids start again' },
      force: { type: 'boolean', short: 'f', description: 'Empty the tables without asking' },
    },
  });

  constructor(
    private readonly loader: FixtureLoader,
    private readonly registry: ManagerRegistry,
  ) {}

  async execute(input: InputOf<typeof LoadFixturesCommand>, io: ConsoleIO): Promise<number> {
    const { em, append, group: groups, purgeExclusions: except, purgeWithTruncate: resetIds } = input;
    if (append && (resetIds || except.length > 0)) {
      throw new ConsoleError('command_failed', '--append empties no table, so it cannot go with a --purge option.');
    }
    const fixtures = this.loader.select({ entityManager: em, groups });
    if (!append) {
      const { name } = this.registry.getManager(em);
      io.warning(`This deletes every row of the tables that the entity manager "${name}" maps.`);
      if (!input.force && io.interactive && !(await agrees(io, 'Go on?', '--force or --append'))) {
        return Command.FAILURE;
      }
    }
    const onLoad = (name: string): void => io.writeln(`  Loading ${name}`);
    await this.loader.load({ entityManager: em, groups, append, except, resetIds, onLoad });
    io.success(`Loaded ${countOf(fixtures, 'fixture')}.`);
    return Command.SUCCESS;
  }
}
