import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Migrations } from '../Migrations.ts';
import { EM } from './options.ts';

export class VersionCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:version',
    description: 'Note migrations as executed or as pending, without running them',
    arguments: { version: { description: 'The version' } },
    options: {
      add: { type: 'boolean', description: 'Note it as executed' },
      delete: { type: 'boolean', description: 'Note it as pending' },
      all: { type: 'boolean', description: 'Every version of the database' },
      em: EM,
    },
  });

  constructor(private readonly migrations: Migrations) {}

  async execute(
    { version, add, delete: remove, all, em }: InputOf<typeof VersionCommand>,
    io: ConsoleIO,
  ): Promise<void> {
    if (add === remove || all === (version !== undefined)) {
      throw new ConsoleError('command_failed', 'Pass either --add or --delete, and either a version or --all.');
    }
    const found = version === undefined ? undefined : await this.migrations.find(version, em);
    const migrator = found?.migrator ?? (await this.migrations.migrator(em));
    const versions = (await migrator.status())
      .filter((entry) => (all || entry.version === found?.version) && (entry.executedAt === undefined) === add)
      .map((entry) => entry.version);
    const state = add ? 'executed' : 'not executed';
    if (found !== undefined && versions.length === 0) {
      throw new ConsoleError('command_failed', `${found.version} is noted as ${state} already.`);
    }
    await migrator.mark(versions, add);
    io.success(`Noted as ${state}: ${versions.join(', ') || 'nothing'}.`);
  }
}
