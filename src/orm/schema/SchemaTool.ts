import type { Connection } from '../connection/Connection.ts';
import type { EntityManager } from '../EntityManager.ts';
import { cautionsOf } from './changes/cautionsOf.ts';
import type { StructuralChange } from './changes/Change.ts';
import { dataLosses } from './changes/dataLosses.ts';
import { findFalseRenames } from './changes/findFalseRenames.ts';
import { SchemaDiff } from './changes/SchemaDiff.ts';
import { findMappingFaults } from './findMappingFaults.ts';
import { Catalog } from './model/Catalog.ts';
import type { Table, TableDefinition } from './model/definitions.ts';
import { mappedTables } from './model/mappedTables.ts';
import { type PurgeOptions, purgeTables } from './purgeTables.ts';
import { describeTable } from './reading/describe.ts';
import type { SchemaEditor } from './SchemaEditor.ts';
import { SchemaError } from './SchemaError.ts';
import { withStructureUnlocked } from './withStructureUnlocked.ts';

export interface SchemaToolOptions {
  /** Says which of the tables that no entity maps belong to something else, so that `complete` spares them. */
  readonly isForeign?: (table: string) => boolean;
}

/** What the tool would do to the database. */
export interface SchemaPlan {
  readonly statements: readonly string[];
  /** What would be destroyed, in a sentence each. */
  readonly losses: readonly string[];
  /** What else deserves a look, such as a column that it takes to be renamed. */
  readonly cautions: readonly string[];
  /** Runs it, in one transaction where the platform can roll DDL back. */
  apply(): Promise<void>;
}

export interface DiffRequest {
  readonly complete?: boolean | undefined;
  readonly fromEmpty?: boolean | undefined;
  readonly history?: Catalog | undefined;
  readonly only?: readonly string[] | undefined;
}

export async function editorOf(connection: Connection): Promise<SchemaEditor> {
  return (await import('./SchemaEditor.ts')).SchemaEditor.of(connection);
}

/** Creates, updates and drops the tables of an entity manager. */
export class SchemaTool {
  constructor(
    readonly entityManager: EntityManager,
    private readonly options: SchemaToolOptions = {},
  ) {}

  /** The tables that the mapping calls for. */
  get mappedTables(): TableDefinition[] {
    return mappedTables(this.entityManager);
  }

  /** The tables that the database has, mapped or not. */
  async readTables(): Promise<TableDefinition[]> {
    return (await this.read()).tables.map(describeTable);
  }

  /** What a database would refuse in the mapping, or do otherwise than it says, in a sentence each. */
  validateMapping(): string[] {
    return findMappingFaults(this.mappedTables, this.entityManager.connection.platform.name);
  }

  async create(): Promise<void> {
    await (await this.planCreate()).apply();
  }

  /** Tables that no entity maps are left alone, unless `complete` is set. */
  async update(options: { complete?: boolean } = {}): Promise<void> {
    await (await this.planUpdate(options)).apply();
  }

  /** Drops the mapped tables, or with `fullDatabase` all tables. */
  async drop(options: { fullDatabase?: boolean } = {}): Promise<void> {
    await (await this.planDrop(options)).apply();
  }

  /** Deletes the rows of the mapped tables. */
  async purge(options: PurgeOptions = {}): Promise<void> {
    await purgeTables(this.entityManager.connection, this.mappedTables, options);
    await this.entityManager.cache.evictAll();
  }

  async planCreate(): Promise<SchemaPlan> {
    const catalog = await this.read();
    const existing = this.mappedTables.filter(({ name }) => catalog.get(name)).map(({ name }) => `"${name}"`);
    const empty = new Catalog(existing.length === 0 ? catalog.facts : { ...catalog.facts, sequences: undefined });
    const plan = await this.plan(empty, (await this.diff({ fromEmpty: true }, catalog)).up);
    const refusal = `The database has ${existing.join(', ')} already. Update the schema, or drop it first.`;
    return existing.length === 0
      ? plan
      : { ...plan, apply: () => Promise.reject(new SchemaError('table_exists', refusal)) };
  }

  async planUpdate({ complete }: { complete?: boolean } = {}): Promise<SchemaPlan> {
    const catalog = await this.read();
    return this.plan(catalog, (await this.diff({ complete }, catalog)).up);
  }

  async planDrop({ fullDatabase }: { fullDatabase?: boolean } = {}): Promise<SchemaPlan> {
    const catalog = await this.read();
    const tables = fullDatabase ? catalog.tables : this.mappedTables.flatMap(({ name }) => catalog.get(name) ?? []);
    return this.plan(
      catalog,
      tables.map(({ name }) => ['dropTable', name]),
    );
  }

  /** @internal */
  async diff(
    { complete, fromEmpty, history, only }: DiffRequest,
    given?: Catalog,
  ): Promise<SchemaDiff & { unmapped: Table[] }> {
    const { native } = await editorOf(this.entityManager.connection);
    const stored = given ?? (await this.read());
    const catalog = fromEmpty ? new Catalog(stored.facts) : stored;
    const mapped = this.mappedTables;
    const keys = new Set(mapped.map(({ name }) => catalog.keyOf(name)));
    const unmapped = catalog.tables.filter(
      ({ name }) => !keys.has(catalog.keyOf(name)) && !this.options.isForeign?.(name),
    );
    const diff = new SchemaDiff(
      catalog,
      mapped.filter(({ name }) => only?.includes(name) ?? true),
      {
        history,
        falseRenames: await findFalseRenames(this.entityManager, catalog),
        obsolete: complete ? unmapped : [],
        sameCondition: (left, right) => native.sameCondition(left, right),
      },
    );
    return Object.assign(diff, { unmapped });
  }

  private async read(): Promise<Catalog> {
    return (await editorOf(this.entityManager.connection)).read(this.mappedTables.map(({ name }) => name));
  }

  private async plan(catalog: Catalog, changes: readonly StructuralChange[]): Promise<SchemaPlan> {
    const { connection } = this.entityManager;
    const editor = await editorOf(connection);
    const apply = (verify: () => Promise<void>): Promise<void> => editor.apply(changes).then(verify);
    return {
      statements: editor.preview(catalog.clone(), changes),
      losses: await dataLosses(connection, catalog, changes),
      cautions: cautionsOf(changes),
      apply: () =>
        withStructureUnlocked(connection, changes, (verify) =>
          connection.platform.name === 'mysql' ? apply(verify) : connection.transactional(() => apply(verify)),
        ).finally(() => this.entityManager.cache.evictAll()),
    };
  }
}
