import type { Connection } from '../connection/Connection.ts';
import type { Table } from '../model/tablesOf.ts';
import type { RowInsert } from './rows.ts';

const FIND_SEQUENCE = `SELECT CASE WHEN atthasdef OR attidentity <> '' THEN NULL ELSE to_regclass(?)::text END
  FROM pg_attribute WHERE attrelid = to_regclass(?) AND attname = ?`;

/**
 * On PostgreSQL, Doctrine 2 makes a generated id a plain column, and takes its values from a sequence named after the
 * table and the column. This does the same for such a table, so that its database works unchanged.
 */
export class DetachedSequences {
  /** By table; null where the column generates its own values. */
  private readonly sequences = new Map<Table, string | null>();

  constructor(private readonly connection: Connection) {}

  /** Gives the rows their ids, unless the table does. */
  async assignIds(table: Table, column: string, rows: readonly RowInsert[]): Promise<void> {
    const sequence = this.sequences.has(table) ? this.sequences.get(table) : await this.find(table, column);
    if (sequence) {
      const sql = 'SELECT nextval(?) FROM generate_series(1, ?)';
      const ids = await this.connection.fetchColumn(sql, [sequence, rows.length]);
      rows.forEach((row, index) => row.values.set(column, ids[index]));
    }
  }

  private async find(table: Table, column: string): Promise<string | null> {
    const { platform } = this.connection;
    const name = platform.quoteTable({ name: `${table.name}_${column}_seq`, schema: table.schema });
    const [sequence] = await this.connection.fetchColumn<string | null>(FIND_SEQUENCE, [
      name,
      platform.quoteTable(table),
      column,
    ]);
    if (sequence !== undefined) {
      this.sequences.set(table, sequence);
    }
    return sequence ?? null;
  }
}
