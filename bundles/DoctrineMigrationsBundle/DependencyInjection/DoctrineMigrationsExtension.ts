import { join, resolve } from 'node:path';
import { ConfigError, dynamic, locationOf } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import { didYouMean } from 'partita/support';
import { z } from 'zod';
import { DiffCommand } from '../Command/DiffCommand.ts';
import { ExecuteCommand } from '../Command/ExecuteCommand.ts';
import { GenerateCommand } from '../Command/GenerateCommand.ts';
import { MigrateCommand } from '../Command/MigrateCommand.ts';
import { StatusCommand } from '../Command/StatusCommand.ts';
import { VersionCommand } from '../Command/VersionCommand.ts';
import { MigrationFolders } from '../MigrationFolders.ts';
import { Migrations } from '../Migrations.ts';

const COMMANDS = {
  diff: DiffCommand,
  execute: ExecuteCommand,
  generate: GenerateCommand,
  migrate: MigrateCommand,
  status: StatusCommand,
  version: VersionCommand,
};

const schema = z.object({
  migrations_paths: z
    .record(
      z.string().regex(/^\w+$/, 'a name has letters, digits and underscores'),
      z.union([z.string(), z.literal(false)]),
    )
    .default({})
    .describe('The folder of "App", of a bundle or of any other name. false leaves a bundle out.'),
  table_name: z.string().min(1).default('partita_migrations').describe('The table that lists the executed migrations.'),
  lock_timeout: dynamic(z.number().positive())
    .default(600)
    .describe('The seconds to wait for another process that migrates.'),
});

type Config = z.output<typeof schema>;

function foldersOf(paths: Config['migrations_paths'], container: ContainerBuilder): Record<string, string> {
  const { bundles, appDir } = ResourceLocator.of(container);
  const homes = [...bundles, { name: 'App', path: appDir }];
  const folders = new Map(homes.map(({ name, path }) => [name, join(path, 'Migrations')]));
  for (const [name, path] of Object.entries(paths)) {
    if (path !== false) {
      folders.set(name, resolve(container.getParameter<string>('kernel.project_dir'), path));
    } else if (!folders.delete(name)) {
      const location = locationOf(container.getExtensionConfig('doctrine_migrations').at(-1), 'migrations_paths', name);
      const problem = `There is no bundle "${name}".${didYouMean(name, folders.keys())}`;
      throw new ConfigError('invalid_config', `doctrine_migrations.migrations_paths: ${problem}`, { location });
    }
  }
  return Object.fromEntries(folders);
}

export class DoctrineMigrationsExtension extends Extension<Config> {
  override schema = schema;

  override load(config: Config, container: ContainerBuilder): void {
    container
      .register('doctrine.migrations.folders', MigrationFolders)
      .setArguments([foldersOf(config.migrations_paths, container)]);
    container
      .register('doctrine.migrations', Migrations)
      .setArgument('$options', { tableName: config.table_name, lockTimeout: config.lock_timeout })
      .addTag('doctrine.reserved_table', { table: config.table_name })
      .setPublic();
    container.setAlias(MigrationFolders, 'doctrine.migrations.folders');
    container.setAlias(Migrations, 'doctrine.migrations', { public: true });
    for (const [name, command] of Object.entries(COMMANDS)) {
      container.register(`console.command.doctrine_migrations_${name}`, command);
    }
  }
}
