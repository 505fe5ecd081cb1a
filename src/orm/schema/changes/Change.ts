import type { Connection } from '../../connection/Connection.ts';
import type { SqlParameters } from '../../connection/bindParameters.ts';
import type { ColumnDefinition, ForeignKeyDefinition, IndexDefinition, TableDefinition } from '../model/definitions.ts';

/** A call of a method of `Schema` that changes the structure: its name, then its arguments. */
export type StructuralChange =
  | readonly ['createTable', table: string, definition: Omit<TableDefinition, 'name'>]
  | readonly ['dropTable', table: string]
  | readonly ['renameTable', table: string, newName: string]
  | readonly ['setComment', table: string, comment: string]
  | readonly ['setPrimaryKey', table: string, columns: readonly string[]]
  | readonly ['addColumn' | 'changeColumn', table: string, column: ColumnDefinition]
  | readonly ['dropColumn', table: string, column: string]
  | readonly ['renameColumn', table: string, column: string, newName: string]
  | readonly ['addIndex', table: string, index: IndexDefinition]
  | readonly ['dropIndex', table: string, name: string]
  | readonly ['addForeignKey', table: string, key: ForeignKeyDefinition]
  | readonly ['dropForeignKey', table: string, columns: readonly string[]];

export type Change =
  | StructuralChange
  | readonly ['addSql', sql: string, parameters: SqlParameters]
  | readonly ['run', work: (connection: Connection) => unknown];

export function isStructural(change: Change): change is StructuralChange {
  return change[0] !== 'addSql' && change[0] !== 'run';
}

/** Whether it may be DDL. Plain SQL is, unless it starts like a query or a change of rows. */
export function changesStructure(change: Change): boolean {
  return change[0] === 'addSql'
    ? !/^\s*(select|insert|update|delete|replace|with)\b/i.test(change[1])
    : change[0] !== 'run';
}
