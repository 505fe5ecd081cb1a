import type { Connection } from '../connection/Connection.ts';
import { NativeSchema } from '../mikro/schema/NativeSchema.ts';
import { planSqlite } from '../mikro/schema/planSqlite.ts';
import { readServerCatalog } from '../mikro/schema/readServerCatalog.ts';
import { ServerPlanner } from '../mikro/schema/ServerPlanner.ts';
import { applyChange, checkCatalog } from './changes/applyChange.ts';
import { unfilledColumns } from './changes/cautionsOf.ts';
import { type Change, isStructural, type StructuralChange } from './changes/Change.ts';
import type { Catalog } from './model/Catalog.ts';
import { findNamed, splitName } from './model/names.ts';
import { readSqliteCatalog } from './reading/readSqliteCatalog.ts';
import { SchemaError } from './SchemaError.ts';

/** Changes that are planned together, so that a table is altered once, or one change that stands alone. */
type Batch = readonly StructuralChange[] | Exclude<Change, StructuralChange>;

const isRename = ([name]: Change): boolean => name === 'renameTable' || name === 'renameColumn';

/** What a change acts on. A second change of the same thing must see the result of the first. */
function subjectOf([name, table, subject]: StructuralChange): string | undefined {
  if (name === 'createTable' || name === 'dropTable') {
    return table;
  }
  return name.endsWith('Column')
    ? `${table}\0${typeof subject === 'string' ? subject : (subject as { name: string }).name}`
    : undefined;
}

function batchesOf(changes: readonly Change[]): Batch[] {
  const batches: Batch[] = [];
  let open: StructuralChange[] | undefined;
  for (const change of changes) {
    if (!isStructural(change) || isRename(change)) {
      batches.push(isStructural(change) ? [change] : change);
      open = undefined;
      continue;
    }
    const subject = subjectOf(change);
    if (open === undefined || (subject !== undefined && open.some((other) => subjectOf(other) === subject))) {
      batches.push((open = []));
    }
    open.push(change);
  }
  return batches;
}

function isPlanned(batch: Batch): batch is readonly StructuralChange[] {
  return typeof batch[0] !== 'string';
}

/** Reads the tables of a database, and turns changes into the SQL of its platform. */
export class SchemaEditor {
  private constructor(
    private readonly connection: Connection,
    readonly native: NativeSchema,
  ) {}

  static async of(connection: Connection): Promise<SchemaEditor> {
    return new SchemaEditor(connection, await NativeSchema.of(connection));
  }

  /** The tables that exist. On MySQL, those of another schema are read when one of `names` lies in it. */
  read(names: readonly string[] = []): Promise<Catalog> {
    const schemas = names.flatMap((name) => splitName(name).schema ?? []);
    return this.native.platform === 'sqlite'
      ? readSqliteCatalog(this.connection)
      : readServerCatalog(this.connection, this.native.orm, schemas);
  }

  /** What is needed to plan the changes. */
  readFor(changes: readonly Change[]): Promise<Catalog> {
    return this.read(
      changes.filter(isStructural).flatMap((change) => {
        const keys =
          change[0] === 'createTable' ? change[2].foreignKeys : change[0] === 'addForeignKey' ? [change[2]] : [];
        return [change[1], ...(keys ?? []).map(({ foreignTable }) => foreignTable)];
      }),
    );
  }

  /** The statements that `apply` would run. The changes are made in the catalog. */
  preview(catalog: Catalog, changes: readonly Change[]): string[] {
    const statements = batchesOf(changes).flatMap((batch) => {
      if (isPlanned(batch)) {
        return this.plan(catalog, batch);
      }
      if (batch[0] === 'run') {
        return ['-- Code of the migration runs here'];
      }
      const values = JSON.stringify(batch[2], (_, value: unknown) =>
        typeof value === 'bigint' ? String(value) : value,
      );
      return Object.keys(batch[2]).length === 0 ? [batch[1]] : [`-- With the parameters ${values}`, batch[1]];
    });
    // Whoever runs the statements by hand must not lose child rows either.
    const drops = this.native.platform === 'sqlite' && statements.some((sql) => /^drop table/i.test(sql));
    return drops ? ['pragma foreign_keys = off', ...statements, 'pragma foreign_keys = on'] : statements;
  }

  /** Makes the changes, each on the tables as they then are. It belongs inside `withStructureUnlocked`. */
  async apply(changes: readonly Change[], onStatement?: (sql: string) => void): Promise<void> {
    const { connection } = this;
    for (const batch of batchesOf(changes)) {
      if (isPlanned(batch)) {
        const catalog = await this.readFor(batch);
        await this.checkNewColumns(catalog, batch);
        await this.checkNulls(catalog, batch);
        await this.checkZeroIds(catalog, batch);
        for (const sql of this.plan(catalog, batch)) {
          await connection.run(sql);
          onStatement?.(sql);
        }
      } else if (batch[0] === 'run') {
        await batch[1](connection);
      } else {
        // Without parameters, a question mark or a colon is the database's to read.
        await (Object.keys(batch[2]).length === 0
          ? connection.run(batch[1])
          : connection.executeStatement(batch[1], batch[2]));
        onStatement?.(batch[1]);
      }
    }
  }

  private plan(catalog: Catalog, changes: readonly StructuralChange[]): string[] {
    const { native } = this;
    const before = catalog.clone();
    changes.forEach((change) => applyChange(catalog, change));
    const [first] = changes;
    if (first?.[0] === 'renameColumn') {
      return [
        `alter table ${native.quoteTable(first[1])} rename column ${native.quote(first[2])} to ${native.quote(first[3])}`,
      ];
    }
    if (first?.[0] === 'renameTable') {
      const [{ schema }, { name }] = [splitName(first[1]), splitName(first[2])];
      const target =
        native.platform === 'postgresql' ? native.quote(name) : this.connection.platform.quoteTable({ schema, name });
      return [`alter table ${native.quoteTable(first[1])} rename to ${target}`];
    }
    checkCatalog(before, catalog);
    const statements =
      native.platform === 'sqlite'
        ? planSqlite(native, before, catalog)
        : new ServerPlanner(native, before, catalog).plan();
    return statements.filter(Boolean).map((sql) => sql.replaceAll('\0', '.').replace(/[\s;]+$/, ''));
  }

  private async checkNulls(catalog: Catalog, changes: readonly StructuralChange[]): Promise<void> {
    const { native, connection } = this;
    for (const [kind, table, column] of changes) {
      const isRequired =
        kind === 'changeColumn' && !column.nullable && !column.autoincrement && !column.columnDefinition;
      if (!isRequired || !findNamed(catalog.get(table)?.columns ?? [], column.name)?.nullable) {
        continue;
      }
      const sql = `SELECT 1 FROM ${native.quoteTable(table)} WHERE ${native.quote(column.name)} IS NULL LIMIT 1`;
      if ((await connection.query(sql)).length > 0) {
        throw new SchemaError(
          'rows_in_the_way',
          `The column "${table}.${column.name}" holds NULL, which it is no longer to allow. Give those rows a value first, with an UPDATE.`,
        );
      }
    }
  }

  /** MySQL would give such a row the next id. */
  private async checkZeroIds(catalog: Catalog, changes: readonly StructuralChange[]): Promise<void> {
    const { native, connection } = this;
    for (const [kind, table, column] of native.platform === 'mysql' ? changes : []) {
      if (kind !== 'changeColumn' || !column.autoincrement) {
        continue;
      }
      const old = findNamed(catalog.get(table)?.columns ?? [], column.name);
      const sql = `SELECT 1 FROM ${native.quoteTable(table)} WHERE ${native.quote(column.name)} = 0 LIMIT 1`;
      if (old !== undefined && !old.autoincrement && (await connection.query(sql)).length > 0) {
        throw new SchemaError(
          'rows_in_the_way',
          `The column "${table}.${column.name}" holds 0, which MySQL replaces when the column becomes autoincrement. Give that row another id first.`,
        );
      }
    }
  }

  /** MySQL would fill such a column with zeros and empty strings, and the others fail with no advice. */
  private async checkNewColumns(catalog: Catalog, changes: readonly StructuralChange[]): Promise<void> {
    for (const { table, name } of unfilledColumns(changes)) {
      const isNew = catalog.get(table) !== undefined && !findNamed(catalog.get(table)!.columns, name);
      if (isNew && (await this.connection.query(`SELECT 1 FROM ${this.native.quoteTable(table)} LIMIT 1`)).length > 0) {
        throw new SchemaError(
          'rows_in_the_way',
          `The table "${table}" has rows, which need a value for the new column "${name}". Give the column a ` +
            'default, or add it as nullable, fill it, and then change it.',
        );
      }
    }
  }
}
