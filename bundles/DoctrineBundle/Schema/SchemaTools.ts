import { Database, type EntityManager, SchemaTool } from 'partita/orm';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

/** Two connections may lead to one database. Taking them for the same by its name only ever spares a table. */
function placeOf({ connection }: EntityManager): string {
  try {
    return new Database(connection).name;
  } catch {
    return connection.name;
  }
}

/** Makes the schema tool of each entity manager, which knows the tables that are not its own. */
export class SchemaTools {
  constructor(
    private readonly registry: ManagerRegistry,
    /** By connection, the pattern of the tables that are the application's. */
    private readonly filters: Readonly<Record<string, { source: string; flags: string }>>,
    /** The tables that other bundles keep for themselves. */
    private readonly reserved: readonly string[],
  ) {}

  get(manager?: string): SchemaTool {
    const entityManager = this.registry.getManager(manager);
    const filter = this.filters[entityManager.connection.name];
    const pattern = filter && new RegExp(filter.source, filter.flags);
    const spellings = (name: string): string[] => [name, name.replace('.', '__'), name.replace(/^public\./, '')];
    const taken = new Set([...this.reserved, ...this.tablesBeside(entityManager)].flatMap(spellings));
    return new SchemaTool(entityManager, { isForeign: (table) => taken.has(table) || pattern?.test(table) === false });
  }

  private tablesBeside(entityManager: EntityManager): string[] {
    return Object.values(this.registry.managers)
      .filter((other) => other !== entityManager && placeOf(other) === placeOf(entityManager))
      .flatMap((other) => new SchemaTool(other).mappedTables.map(({ name }) => name));
  }
}
