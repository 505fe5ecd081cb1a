import { OptimisticLockError, type SqlEntityManager, wrap } from '@mikro-orm/sql';
import type { MetadataRegistry } from '../../mapping/index.ts';
import type { Connection } from '../connection/Connection.ts';
import { type Table, tablesOf } from '../model/tablesOf.ts';
import { OrmError } from '../OrmError.ts';
import { DetachedSequences } from '../writing/DetachedSequences.ts';
import { type Dependency, layersOf } from '../writing/layers.ts';
import { PendingValue, resolve, type RowDelete, type RowInsert, type RowUpdate, type Values } from '../writing/rows.ts';
import { createNativeOrm, FLUSH_CONTEXT } from './createNativeOrm.ts';
import type { NativeOrm } from './importDriver.ts';
import { type NativeRecord, TableSchema } from './TableSchema.ts';

const ROWS_PER_STATEMENT = 256;
const MOST_PARAMETERS = 32_000;

/** Writes rows through MikroORM's unit of work, which orders the tables, batches the rows and fetches their ids. */
export class RowWriter {
  private constructor(
    readonly orm: NativeOrm,
    readonly tables: ReadonlyMap<string, Table>,
    private readonly schemas: ReadonlyMap<string, TableSchema>,
    private readonly sequences: DetachedSequences | undefined,
  ) {}

  static async create(metadata: MetadataRegistry, connection: Connection): Promise<RowWriter> {
    const tables = tablesOf(metadata);
    const schemas = TableSchema.describe(tables, connection);
    const widest = Math.max(1, ...[...tables.values()].map(({ columns }) => columns.size));
    const orm = await createNativeOrm(connection, {
      entities: [...schemas.values()].map((schema) => schema.entity),
      batchSize: Math.min(ROWS_PER_STATEMENT, Math.floor(MOST_PARAMETERS / widest)),
      useBatchUpdates: false,
      validateRequired: false,
      populateAfterFlush: false,
    });
    const sequences = connection.platform.name === 'postgresql' ? new DetachedSequences(connection) : undefined;
    return new RowWriter(orm, tables, schemas, sequences);
  }

  /** Rows that refer to each other are inserted without those references, and then updated. */
  async insert(rows: readonly RowInsert[]): Promise<void> {
    for (const [key, group] of this.sequences === undefined ? [] : Map.groupBy(rows, (row) => row.table)) {
      const { table, generatedColumn } = this.schemas.get(key)!;
      if (generatedColumn !== undefined) {
        await this.sequences!.assignIds(table, generatedColumn, group);
      }
    }
    const first = layersOf(rows, (row) => this.dependenciesOf(row));
    const postponed = first.stuck.map((row) => ({ row, values: this.takeOptionalReferences(row) }));
    const { layers, stuck } = postponed.length === 0 ? first : layersOf(rows, (row) => this.dependenciesOf(row));
    if (stuck.length > 0) {
      throw new OrmError(
        'circular_insert',
        `New rows of ${[...new Set(stuck.map(({ table }) => `"${table}"`))].join(' and ')} need each other's ids, so none ` +
          'can be inserted first. Make one of the associations nullable.',
      );
    }
    for (const layer of layers) {
      await this.insertLayer(layer);
    }
    await this.update(
      postponed.filter(({ values }) => values.size > 0).map(({ row, values }) => this.completion(row, values)),
    );
  }

  async update(rows: readonly RowUpdate[]): Promise<void> {
    if (rows.length === 0) {
      return;
    }
    const manager = this.fork();
    const updates = new Map<object, RowUpdate>();
    // MikroORM joins the parts of a key with `~~~`, so it may take two rows for one.
    const later: RowUpdate[] = [];
    for (const row of rows) {
      const schema = this.schemas.get(row.table)!;
      const record = this.reference(manager, schema, row.key);
      if (updates.has(record)) {
        later.push(row);
        continue;
      }
      if (schema.versionColumn !== undefined) {
        const stored = { [schema.propertyOf(schema.versionColumn)]: row.version };
        Object.assign(manager.getUnitOfWork().getOriginalEntityData(Object.assign(record, stored))!, stored);
      }
      row.values.forEach((value, column) => this.assign(manager, schema, record, column, resolve(value)));
      updates.set(record, row);
    }
    try {
      await manager.flush();
    } catch (error) {
      throw (error instanceof OptimisticLockError && updates.get(error.getEntity()!)?.onConflict?.()) || error;
    }
    await this.update(later);
  }

  /** The rows must not refer to each other. */
  async delete(rows: readonly RowDelete[]): Promise<void> {
    for (const [table, group] of Map.groupBy(rows, (row) => row.table)) {
      const keys = group.map(({ key }) => key);
      if (keys[0]!.size > 1) {
        // MikroORM would list tuples, in which MySQL compares large numbers as floats and so matches other rows too.
        await this.deleteWhere(table, keys);
      } else {
        const manager = this.fork();
        await manager.remove(keys.map((key) => this.reference(manager, this.schemas.get(table)!, key))).flush();
      }
    }
  }

  /** Deletes the rows that have any of these sets of values. */
  async deleteWhere(table: string, alternatives: readonly Values[]): Promise<void> {
    const schema = this.schemas.get(table)!;
    for (let start = 0; start < alternatives.length; start += ROWS_PER_STATEMENT) {
      const $or = alternatives
        .slice(start, start + ROWS_PER_STATEMENT)
        .map((values) => Object.fromEntries([...values].map(([column, value]) => [schema.propertyOf(column), value])));
      await this.fork().nativeDelete(schema.recordClass, { $or } as never);
    }
  }

  private completion(row: RowInsert, values: Values): RowUpdate {
    const { table, versionColumn } = this.schemas.get(row.table)!;
    const key = new Map(table.primaryKey.map((column) => [column, resolve(row.values.get(column))]));
    return { table: row.table, key, values, version: row.values.get(versionColumn ?? '') };
  }

  private dependenciesOf(row: RowInsert): Array<Dependency<RowInsert>> {
    const dependencies: Array<Dependency<RowInsert>> = [];
    for (const [column, value] of row.values) {
      // A row can refer to itself at once when its id is known beforehand.
      if (value instanceof PendingValue && (value.row !== row || resolve(value) === undefined)) {
        dependencies.push({
          on: value.row,
          mayShareLayer: value.row.table !== row.table && this.isLink(row, column, value),
        });
      }
    }
    return dependencies;
  }

  private isLink(row: RowInsert, column: string, value: PendingValue): boolean {
    return this.schemas.get(row.table)!.links.get(column)?.target.table.key === value.row.table;
  }

  private takeOptionalReferences({ table, values }: RowInsert): Values {
    const { columns } = this.tables.get(table)!;
    const taken = new Map(
      [...values].filter(([column, value]) => value instanceof PendingValue && columns.get(column)!.nullable),
    );
    taken.forEach((_, column) => values.set(column, null));
    return taken;
  }

  private async insertLayer(rows: readonly RowInsert[]): Promise<void> {
    const manager = this.fork();
    const records = new Map(rows.map((row) => [row, new (this.schemas.get(row.table)!.recordClass)()]));
    for (const [row, record] of records) {
      const schema = this.schemas.get(row.table)!;
      for (const [column, value] of row.values) {
        const related = value instanceof PendingValue && value.row !== row ? records.get(value.row) : undefined;
        if (related === undefined) {
          this.assign(manager, schema, record, column, resolve(value));
        } else {
          record[schema.propertyOf(column)] = related;
        }
      }
    }
    await manager.persist([...records.values()]).flush();
    for (const [row, record] of records) {
      const { generatedColumn } = this.schemas.get(row.table)!;
      if (generatedColumn !== undefined) {
        row.values.set(generatedColumn, wrap(record, true).getPrimaryKey());
      }
    }
  }

  private assign(
    manager: SqlEntityManager,
    schema: TableSchema,
    record: NativeRecord,
    column: string,
    value: unknown,
  ): void {
    const target = value === null ? undefined : schema.links.get(column)?.target;
    record[schema.propertyOf(column)] =
      target === undefined ? value : manager.getReference(target.recordClass, value as never);
  }

  private reference(manager: SqlEntityManager, schema: TableSchema, key: Values): NativeRecord {
    const values = schema.table.primaryKey.map((column) => key.get(column));
    const id = values.length === 1 ? values[0] : values;
    return manager.getReference(schema.recordClass, id as never) as NativeRecord;
  }

  private fork(): SqlEntityManager {
    const manager = this.orm.em.fork();
    manager.setTransactionContext(FLUSH_CONTEXT);
    return manager;
  }
}
