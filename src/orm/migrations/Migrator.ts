import { didYouMean, isThenable, messageOf } from '../../support/index.ts';
import type { Connection } from '../connection/Connection.ts';
import { applyChange } from '../schema/changes/applyChange.ts';
import { cautionsOf } from '../schema/changes/cautionsOf.ts';
import { type Change, changesStructure, isStructural } from '../schema/changes/Change.ts';
import { dataLosses, mayDestroy } from '../schema/changes/dataLosses.ts';
import { Schema } from '../schema/changes/Schema.ts';
import { Catalog } from '../schema/model/Catalog.ts';
import { SchemaError } from '../schema/SchemaError.ts';
import { editorOf, type SchemaTool } from '../schema/SchemaTool.ts';
import { withStructureUnlocked } from '../schema/withStructureUnlocked.ts';
import type { Migration } from './Migration.ts';
import { MigrationTable } from './MigrationTable.ts';
import { type MigrationStep, stepsTo } from './stepsTo.ts';
import { withMigrationLock } from './withMigrationLock.ts';

export interface MigratorOptions {
  /** The table that lists the executed migrations. The default is `partita_migrations`. */
  readonly tableName?: string;
  /** Seconds to wait for another process that migrates. The default is 600. */
  readonly lockTimeout?: number;
  /** Called when migrations have run or failed, to drop what caches hold of the rows. */
  readonly afterChanges?: () => Promise<unknown>;
}

export interface MigrationStatus {
  readonly version: string;
  /** Undefined when the database lists a version that the application does not have. */
  readonly migration: Migration | undefined;
  /** `2026-01-31 23:59:59`, in UTC. Undefined while it is pending. */
  readonly executedAt: string | undefined;
}

export interface MigrationObserver {
  onWait?(): void;
  onStatement?(sql: string): void;
  onDone?(step: MigrationStep, milliseconds: number): void;
}

/** Runs the migrations of one database. */
export class Migrator {
  private readonly table: MigrationTable;
  private readonly lockTimeout: number;

  /** `migrations` are by their versions, in the order in which they run. */
  constructor(
    readonly connection: Connection,
    private readonly migrations: ReadonlyMap<string, Migration>,
    private readonly options: MigratorOptions = {},
  ) {
    this.table = new MigrationTable(connection, options.tableName ?? 'partita_migrations');
    this.lockTimeout = options.lockTimeout ?? 600;
  }

  async status(): Promise<MigrationStatus[]> {
    const executed = await this.table.read();
    return [...new Set([...this.migrations.keys(), ...executed.keys()])].map((version) => ({
      version,
      migration: this.migrations.get(version),
      executedAt: executed.get(version),
    }));
  }

  /** The steps to a version, or to `latest`, `next`, `prev`, `first`, `current+2` or `current-2`. */
  async plan(target = 'latest'): Promise<MigrationStep[]> {
    return stepsTo(target, await this.status());
  }

  /** Brings the database to a version, and gives the steps that this call ran. */
  async migrate(target = 'latest'): Promise<MigrationStep[]> {
    return this.execute(await this.plan(target));
  }

  /** What the steps would destroy, in a sentence each. It fails when one of them cannot be reverted. */
  async losses(steps: readonly MigrationStep[], { onWait }: MigrationObserver = {}): Promise<string[]> {
    if (!steps.flatMap((step) => this.changesOf(step)).some(mayDestroy)) {
      return [];
    }
    // Another process may be dropping the very tables that are counted here.
    return withMigrationLock(this.connection, { timeout: this.lockTimeout, onWait }, async () => {
      const executed = await this.table.read();
      const due = steps.filter(({ version, direction }) => executed.has(version) === (direction === 'down'));
      const changes = due.flatMap((step) => this.changesOf(step));
      return dataLosses(this.connection, await (await editorOf(this.connection)).readFor(changes), changes);
    });
  }

  /** The SQL of each step. Nothing is written. */
  async preview(steps: readonly MigrationStep[]): Promise<string[][]> {
    const editor = await editorOf(this.connection);
    const lists = steps.map((step) => this.changesOf(step));
    const catalog = await editor.readFor(lists.flat());
    return lists.map((changes, at) => {
      try {
        return editor.preview(catalog, changes);
      } catch (error) {
        if (
          !lists
            .slice(0, at + 1)
            .flat()
            .some((change) => !isStructural(change))
        ) {
          throw this.failure(steps[at]!, error, '');
        }
        return ['-- Its SQL depends on plain SQL or code that a dry run does not execute'];
      }
    });
  }

  /** Runs the steps that no other process has run meanwhile, and gives them. */
  async execute(steps: readonly MigrationStep[], observer: MigrationObserver = {}): Promise<MigrationStep[]> {
    const lists = steps.map((step) => this.changesOf(step));
    const done: MigrationStep[] = [];
    await this.locked(observer, async () => {
      for (const [at, step] of steps.entries()) {
        const start = performance.now();
        if (await this.run(step, lists[at]!, observer)) {
          done.push(step);
          observer.onDone?.(step, performance.now() - start);
        }
      }
    }).finally(() => steps.length > 0 && this.options.afterChanges?.());
    return done;
  }

  /** Notes versions as executed, or as not executed, and runs nothing. */
  async mark(versions: readonly string[], isExecuted: boolean): Promise<void> {
    await this.locked({}, async () => {
      const executed = await this.table.read();
      for (const version of versions.filter((candidate) => executed.has(candidate) !== isExecuted)) {
        await (isExecuted ? this.table.add(version) : this.table.remove(version));
      }
    });
  }

  /** @internal The calls of `Schema` that would give the database the tables of a mapping, and those that undo them. */
  async diff(
    tool: SchemaTool,
    options: { complete?: boolean; fromEmpty?: boolean; only?: readonly string[] } = {},
  ): Promise<
    Record<'up' | 'down', ReadonlyArray<readonly [string, ...unknown[]]>> &
      Record<'losses' | 'cautions' | 'unmapped', string[]>
  > {
    const catalog = await (await editorOf(this.connection)).read(tool.mappedTables.map(({ name }) => name));
    const history = await this.replay(new Catalog(catalog.facts));
    const { up, down, unmapped } = await tool.diff({ ...options, history }, catalog);
    const left = options.complete ? [] : unmapped.filter(({ name }) => history.get(name)).map(({ name }) => name);
    return {
      up,
      down,
      losses: await dataLosses(this.connection, catalog, up),
      cautions: cautionsOf(up),
      unmapped: left,
    };
  }

  /** The tables as the executed migrations describe them. */
  private async replay(history: Catalog): Promise<Catalog> {
    for (const { version } of (await this.status()).filter(({ migration, executedAt }) => migration && executedAt)) {
      for (const change of this.changesOf({ version, direction: 'up' }).filter(isStructural)) {
        try {
          applyChange(history, change);
        } catch {
          // It changes something that no migration describes, which the database alone then speaks for.
        }
      }
    }
    return history;
  }

  private locked(observer: MigrationObserver, work: () => Promise<void>): Promise<void> {
    const { connection } = this;
    return withMigrationLock(connection, { timeout: this.lockTimeout, onWait: observer.onWait }, async () => {
      await this.table.create(await editorOf(connection));
      await work();
    });
  }

  private async run(step: MigrationStep, changes: readonly Change[], observer: MigrationObserver): Promise<boolean> {
    const { connection } = this;
    const editor = await editorOf(connection);
    const { runMigration } = await import('../mikro/schema/runMigration.ts');
    const commitsByItself = connection.platform.name === 'mysql' && changes.some(changesStructure);
    const transactional = this.migrations.get(step.version)!.transactional && !commitsByItself;
    const ran: string[] = [];
    const onStatement = (sql: string): void => {
      ran.push(sql);
      observer.onStatement?.(sql);
    };
    try {
      return await withStructureUnlocked(connection, changes, (verify) => {
        const work = (): Promise<void> => editor.apply(changes, onStatement).then(verify);
        return runMigration(editor.native.orm, this.table, { ...step, transactional, work });
      });
    } catch (error) {
      const kept = `\nIt ran outside a transaction, so these statements stay in effect. Undo them before you try again:\n    ${ran.join(';\n    ')};`;
      throw this.failure(step, error, transactional ? '\nIt was rolled back.' : ran.length > 0 ? kept : '');
    }
  }

  private changesOf(step: MigrationStep): Change[] {
    const { version, direction } = step;
    const migration = this.migrations.get(version);
    if (migration === undefined) {
      throw new SchemaError(
        'unknown_migration',
        `There is no migration "${version}".${didYouMean(version, this.migrations.keys())}`,
      );
    }
    if (migration[direction] === undefined) {
      throw new SchemaError(
        'irreversible_migration',
        `${version} has no ${direction}(), so it cannot be ${direction === 'up' ? 'run' : 'reverted'}.`,
      );
    }
    const schema = new Schema(this.connection.platform);
    try {
      const result: unknown = migration[direction](schema);
      if (isThenable(result)) {
        result.then(undefined, () => undefined);
        throw new Error(
          `${direction}() only lists changes, and cannot be async. Put what must wait in schema.run(async (connection) => ...).`,
        );
      }
    } catch (error) {
      throw this.failure(step, error, '');
    }
    return schema.close();
  }

  private failure({ version, direction }: MigrationStep, cause: unknown, state: string): SchemaError {
    // The usual advice for a missing table is to migrate.
    const reason = messageOf(cause).replace(/ Run doctrine:migrations:migrate[^\n]*/, '');
    return new SchemaError('migration_failed', `${version} failed on the way ${direction}. ${reason}${state}`, {
      cause,
    });
  }
}
