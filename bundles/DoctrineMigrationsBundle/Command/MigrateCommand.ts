import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Migrator } from 'partita/orm';
import type { Migrations } from '../Migrations.ts';
import { RUNNING } from './options.ts';
import { type Job, runSteps } from './runSteps.ts';

const RELATIVE = /^(0|first|prev|next|current([+-]\d+)?)$/;

export class MigrateCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:migrate',
    description: 'Bring the database to the latest version, or to another',
    help: 'It asks only when data would be destroyed, and never with --force or --no-interaction.',
    arguments: {
      version: { default: 'latest', description: 'A version, or latest, next, prev, first, current+N, current-N' },
    },
    options: RUNNING,
  });

  constructor(private readonly migrations: Migrations) {}

  async execute(input: InputOf<typeof MigrateCommand>, io: ConsoleIO): Promise<number> {
    const { version, migrators } = await this.resolve(input.version, input.em);
    const jobs: Job[] = [];
    for (const migrator of migrators) {
      for (const unknown of (await migrator.status()).filter(({ migration }) => migration === undefined)) {
        io.warning(
          `The database has run ${unknown.version}, which the application does not have. It is left as it is.`,
        );
      }
      jobs.push({ migrator, steps: await migrator.plan(version) });
    }
    return runSteps(jobs, input, io);
  }

  /** Only `latest` has a meaning for several databases at once. */
  private async resolve(target: string, manager?: string): Promise<{ version: string; migrators: Migrator[] }> {
    if (target === 'latest') {
      return { version: target, migrators: await this.migrations.migrators(manager) };
    }
    if (RELATIVE.test(target)) {
      return { version: target, migrators: [await this.migrations.migrator(manager)] };
    }
    const { version, migrator } = await this.migrations.find(target, manager);
    return { version, migrators: [migrator] };
  }
}
