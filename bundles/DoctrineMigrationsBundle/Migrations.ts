import type { ManagerRegistry } from 'partita/doctrine-bundle';
import { type Connection, type Migration, Migrator, SchemaError } from 'partita/orm';
import { didYouMean } from 'partita/support';
import type { MigrationFolders } from './MigrationFolders.ts';

/** The migrations of the application and its bundles. It is the service `doctrine.migrations`. */
export class Migrations {
  constructor(
    private readonly folders: MigrationFolders,
    private readonly registry: ManagerRegistry,
    private readonly options: { readonly tableName: string; readonly lockTimeout: number },
  ) {}

  /** Runs what is pending, on every database that has migrations. */
  async migrate(): Promise<void> {
    for (const migrator of await this.migrators()) {
      await migrator.migrate();
    }
  }

  /** The migrator of an entity manager's database. */
  async migrator(manager?: string): Promise<Migrator> {
    return this.migratorOf(this.registry.getManager(manager).connection, await this.folders.load());
  }

  /** @internal That of one manager, or else those of the default manager and of every database that has migrations. */
  async migrators(manager?: string): Promise<Migrator[]> {
    const all = await this.folders.load();
    const others = manager === undefined ? [...all.values()].map((migration) => this.connectionOf(migration)) : [];
    const connections = new Set([this.registry.getManager(manager).connection, ...others]);
    return [...connections].map((connection) => this.migratorOf(connection, all));
  }

  /** @internal A version and its migrator, by its full name, its class or its number. One without a file counts too. */
  async find(name: string, manager?: string): Promise<{ version: string; migrator: Migrator }> {
    const migrators = await this.migrators(manager);
    const lists = await Promise.all(
      migrators.map(async (migrator) => (await migrator.status()).map(({ version }) => ({ version, migrator }))),
    );
    const all = lists.flat();
    const full = name.replace(/\\(Migrations\\)?/, ':');
    const matches = all.filter(
      ({ version }) => version === full || version.endsWith(`:${name}`) || /:Version(\d+)/.exec(version)?.[1] === name,
    );
    if (matches.length !== 1) {
      const versions = (matches.length === 0 ? all : matches).map(({ version }) => version);
      const hint = didYouMean(name, versions) || ' doctrine:migrations:status lists them.';
      throw new SchemaError(
        'unknown_migration',
        matches.length === 0
          ? `There is no migration "${name}".${hint}`
          : `"${name}" may be ${versions.join(' or ')}. Give the full name.`,
      );
    }
    return matches[0]!;
  }

  /** @internal What a migration for the manager has to state as its connection. */
  connectionNameOf(manager?: string): string | undefined {
    const { connection } = this.registry.getManager(manager);
    return connection === this.registry.getManager().connection ? undefined : connection.name;
  }

  private connectionOf({ connection }: Migration): Connection {
    return connection === undefined ? this.registry.getManager().connection : this.registry.getConnection(connection);
  }

  private migratorOf(connection: Connection, all: ReadonlyMap<string, Migration>): Migrator {
    const own = [...all].filter(([, migration]) => this.connectionOf(migration) === connection);
    const managers = Object.values(this.registry.managers).filter((manager) => manager.connection === connection);
    const afterChanges = (): Promise<unknown> => Promise.all(managers.map(({ cache }) => cache.evictAll()));
    return new Migrator(connection, new Map(own), { ...this.options, afterChanges });
  }
}
