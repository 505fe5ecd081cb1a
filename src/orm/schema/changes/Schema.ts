import type { SqlParameters } from '../../connection/bindParameters.ts';
import type { Connection } from '../../connection/Connection.ts';
import type { Platform } from '../../connection/Platform.ts';
import type { ColumnDefinition, ForeignKeyDefinition, IndexDefinition, TableDefinition } from '../model/definitions.ts';
import { SchemaError } from '../SchemaError.ts';
import type { Change } from './Change.ts';
import { checkKeys } from './checkKeys.ts';

/** Takes down what a migration changes. Nothing runs until `up()` or `down()` has returned. */
export class Schema {
  private changes: Change[] | undefined = [];

  /** @internal */
  constructor(readonly platform: Platform) {}

  createTable(table: string, definition: Omit<TableDefinition, 'name'>): void {
    this.add(['createTable', table, definition]);
  }

  dropTable(table: string): void {
    this.add(['dropTable', table]);
  }

  /** The table stays in its schema, and the foreign keys that refer to it follow. */
  renameTable(table: string, newName: string): void {
    this.add(['renameTable', table, newName]);
  }

  /** An empty comment removes it. SQLite keeps none. */
  setComment(table: string, comment: string): void {
    this.add(['setComment', table, comment]);
  }

  /** No columns remove it. */
  setPrimaryKey(table: string, columns: readonly string[]): void {
    this.add(['setPrimaryKey', table, columns]);
  }

  addColumn(table: string, column: ColumnDefinition): void {
    this.add(['addColumn', table, column]);
  }

  /** Gives a column a whole new definition, and keeps its values. */
  changeColumn(table: string, column: ColumnDefinition): void {
    this.add(['changeColumn', table, column]);
  }

  renameColumn(table: string, column: string, newName: string): void {
    this.add(['renameColumn', table, column, newName]);
  }

  /** The indexes and foreign keys that have the column go with it. */
  dropColumn(table: string, column: string): void {
    this.add(['dropColumn', table, column]);
  }

  addIndex(table: string, index: IndexDefinition): void {
    this.add(['addIndex', table, index]);
  }

  dropIndex(table: string, name: string): void {
    this.add(['dropIndex', table, name]);
  }

  addForeignKey(table: string, key: ForeignKeyDefinition): void {
    this.add(['addForeignKey', table, key]);
  }

  /** Drops the foreign key that these columns of the table make up. */
  dropForeignKey(table: string, columns: readonly string[]): void {
    this.add(['dropForeignKey', table, columns]);
  }

  /** One statement of plain SQL, with bound parameters. */
  addSql(sql: string, parameters: SqlParameters = []): void {
    this.add(['addSql', sql, parameters]);
  }

  /** Code that runs at this point of the migration, in its transaction, and never in a dry run. */
  run(work: (connection: Connection) => unknown): void {
    this.add(['run', work]);
  }

  /** @internal */
  close(): Change[] {
    const { changes = [] } = this;
    this.changes = undefined;
    return changes;
  }

  private add(change: Change): void {
    if (this.changes === undefined) {
      throw new SchemaError(
        'invalid_migration',
        `${change[0]}() was called after the migration had returned. Inside run(), use the connection that it is given.`,
      );
    }
    checkKeys(change);
    this.changes.push(change);
  }
}
