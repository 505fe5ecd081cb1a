import { Command, type ConsoleIO } from 'partita/console';
import type { MigrationStep, Migrator } from 'partita/orm';

const WAITING = 'Another process is migrating the database. Waiting for it to end.';

export interface Job {
  readonly migrator: Migrator;
  readonly steps: readonly MigrationStep[];
}

async function printSql({ migrator, steps }: Job, io: ConsoleIO): Promise<void> {
  for (const [at, statements] of (await migrator.preview(steps)).entries()) {
    io.raw(`-- ${steps[at]!.version}, ${steps[at]!.direction}\n`);
    statements.forEach((sql) => io.raw(/^--[^\n]*$/.test(sql) ? `${sql}\n` : `${sql.replace(/[\s;]+$/, '')};\n`));
  }
}

async function execute({ migrator, steps }: Job, io: ConsoleIO): Promise<number> {
  const descriptions = new Map(
    (await migrator.status()).map(({ version, migration }) => [version, migration?.description]),
  );
  const done = await migrator.execute(steps, {
    onWait: () => io.stderr.note(WAITING),
    onStatement: (sql) => io.verbose().writeln(`    ${sql}`),
    onDone({ version, direction }, milliseconds) {
      const label = [version, descriptions.get(version)].filter(Boolean).join('  ');
      io.writeln(`  ${direction === 'up' ? 'Migrated' : 'Reverted'} ${label} (${Math.round(milliseconds)} ms)`);
    },
  });
  return done.length;
}

/** Says what the steps would destroy, asks, and runs them. Gives the exit code. */
export async function runSteps(
  jobs: readonly Job[],
  input: { dryRun: boolean; force: boolean },
  io: ConsoleIO,
): Promise<number> {
  const due = jobs.filter(({ steps }) => steps.length > 0);
  const losses: string[] = [];
  for (const { migrator, steps } of due) {
    losses.push(...(await migrator.losses(steps, { onWait: () => io.stderr.note(WAITING) })));
  }
  losses.forEach((loss) => io.warning(loss));
  if (input.dryRun) {
    for (const job of due) {
      await printSql(job, io);
    }
    io.stderr.note(due.length === 0 ? 'There is nothing to migrate.' : 'This was a dry run. Nothing was changed.');
    return Command.SUCCESS;
  }
  if (
    losses.length > 0 &&
    !input.force &&
    io.interactive &&
    !(await io.confirm('Destroy this data?', { default: false }))
  ) {
    io.error('No migration was run. To go on without the question, pass --force.');
    return Command.FAILURE;
  }
  let count = 0;
  for (const job of due) {
    count += await execute(job, io);
  }
  io.success(
    count === 0 ? 'There is nothing to migrate.' : `Ran ${count} ${count === 1 ? 'migration' : 'migrations'}.`,
  );
  return Command.SUCCESS;
}
