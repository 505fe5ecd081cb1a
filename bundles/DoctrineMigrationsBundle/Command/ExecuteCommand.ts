import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { MigrationStep, Migrator } from 'partita/orm';
import type { Migrations } from '../Migrations.ts';
import { RUNNING } from './options.ts';
import { runSteps } from './runSteps.ts';

export class ExecuteCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:execute',
    description: 'Run or revert single migrations, whatever their order',
    arguments: { versions: { required: true, list: true, description: 'The versions' } },
    options: {
      up: { type: 'boolean', description: 'Run them, which is the default' },
      down: { type: 'boolean', description: 'Revert them' },
      ...RUNNING,
    },
  });

  constructor(private readonly migrations: Migrations) {}

  async execute(input: InputOf<typeof ExecuteCommand>, io: ConsoleIO): Promise<number> {
    if (input.up && input.down) {
      throw new ConsoleError('command_failed', 'Pass --up or --down, not both.');
    }
    const jobs = new Map<string, { migrator: Migrator; steps: MigrationStep[] }>();
    for (const name of input.versions) {
      const { version, migrator } = await this.migrations.find(name, input.em);
      const isExecuted = (await migrator.status()).some((entry) => entry.version === version && entry.executedAt);
      if (isExecuted !== input.down) {
        const [state, flag] = isExecuted ? ['has run already', '--delete'] : ['has not run', '--add'];
        throw new ConsoleError(
          'command_failed',
          `${version} ${state}. If that is wrong, correct it with doctrine:migrations:version ${flag}.`,
        );
      }
      const job = jobs.get(migrator.connection.name) ?? { migrator, steps: [] };
      job.steps.push({ version, direction: input.down ? 'down' : 'up' });
      jobs.set(migrator.connection.name, job);
    }
    return runSteps([...jobs.values()], input, io);
  }
}
