import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { SchemaTools } from 'partita/doctrine-bundle';
import type { EntityManager, Migrator } from 'partita/orm';
import { displayPath } from 'partita/support';
import { printMigration } from '../Generator/printMigration.ts';
import type { MigrationFolders } from '../MigrationFolders.ts';
import type { Migrations } from '../Migrations.ts';
import { WRITING } from './options.ts';

/** The tables of a bundle's entities, and the join tables that they own. */
function tablesOf(bundle: string, { metadata }: EntityManager): string[] {
  const tables = metadata.all
    .filter(({ name }) => name.startsWith(`${bundle}\\`))
    .flatMap(({ table, associations }) => [
      table,
      ...Object.values(associations).flatMap(({ owning, joinTable }) => (owning && joinTable) || []),
    ]);
  if (tables.length === 0) {
    const message = `The manager maps no entity of ${bundle}. The tables of its mapped superclasses belong to the application's migrations.`;
    throw new ConsoleError('command_failed', message);
  }
  return tables.map(({ name, schema }) => (schema === undefined ? name : `${schema}.${name}`));
}

/** The changes of a pending migration would be written a second time. */
async function refusePending(migrator: Migrator): Promise<void> {
  const pending = (await migrator.plan()).map(({ version }) => version);
  if (pending.length > 0) {
    throw new ConsoleError(
      'command_failed',
      `Run doctrine:migrations:migrate first, or delete what is pending: ${pending.join(', ')}.`,
    );
  }
}

export class DiffCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:diff',
    description: 'Write a migration that brings the database in line with the mapping',
    options: {
      ...WRITING,
      complete: { type: 'boolean', description: 'Also drop the tables that no entity maps' },
      fromEmptySchema: { type: 'boolean', description: 'Create every table, whatever the database has' },
      dryRun: { type: 'boolean', description: 'Print the migration, and write no file' },
    },
  });

  constructor(
    private readonly migrations: Migrations,
    private readonly folders: MigrationFolders,
    private readonly tools: SchemaTools,
  ) {}

  async execute(input: InputOf<typeof DiffCommand>, io: ConsoleIO): Promise<void> {
    const { em, description, complete, fromEmptySchema: fromEmpty } = input;
    const [tool, migrator] = [this.tools.get(em), await this.migrations.migrator(em)];
    const owner = this.folders.ownerOf(input.bundle);
    const only = owner.endsWith('Bundle') ? tablesOf(owner, tool.entityManager) : undefined;
    if (complete && only !== undefined) {
      throw new ConsoleError('command_failed', "--complete would drop tables that are not the bundle's. Leave it out.");
    }
    if (!fromEmpty) {
      await refusePending(migrator);
    }
    const { up, down, losses, cautions, unmapped } = await migrator.diff(tool, { complete, fromEmpty, only });
    [...cautions, ...losses].forEach((sentence) => io.warning(sentence));
    if (unmapped.length > 0) {
      io.stderr.note(`No entity maps "${unmapped.join('", "')}". Pass --complete to drop such tables.`);
    }
    const draft = { description, connection: this.migrations.connectionNameOf(em), up, down };
    if (up.length === 0) {
      io.success('No migration is needed: the database matches the mapping.');
    } else if (input.dryRun) {
      io.raw(printMigration('Version', draft));
    } else {
      const file = await this.folders.add(owner, (name) => printMigration(name, draft));
      io.success(`Wrote ${displayPath(file)}. Read it, then run doctrine:migrations:migrate.`);
    }
  }
}
