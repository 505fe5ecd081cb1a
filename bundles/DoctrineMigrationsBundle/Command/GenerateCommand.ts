import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { displayPath } from 'partita/support';
import { printMigration } from '../Generator/printMigration.ts';
import type { MigrationFolders } from '../MigrationFolders.ts';
import type { Migrations } from '../Migrations.ts';
import { WRITING } from './options.ts';

export class GenerateCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:migrations:generate',
    description: 'Write an empty migration',
    options: WRITING,
  });

  constructor(
    private readonly migrations: Migrations,
    private readonly folders: MigrationFolders,
  ) {}

  async execute({ em, bundle, description }: InputOf<typeof GenerateCommand>, io: ConsoleIO): Promise<void> {
    const draft = { description, connection: this.migrations.connectionNameOf(em) };
    const file = await this.folders.add(this.folders.ownerOf(bundle), (name) => printMigration(name, draft));
    io.success(`Wrote ${displayPath(file)}.`);
  }
}
