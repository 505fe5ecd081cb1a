/** Values by column. In a row to write, one may be a `PendingValue`. */
export type Values = Map<string, unknown>;

export interface RowInsert {
  /** The key of the table. */
  readonly table: string;
  /** Once the row is written, with its generated id and nothing pending. */
  readonly values: Values;
}

export interface RowDelete {
  readonly table: string;
  readonly key: Values;
}

export interface RowUpdate extends RowDelete {
  readonly values: Values;
  /** In a table with a version column, the version that the row must have. */
  readonly version: unknown;
  /** The error for when it has another. */
  readonly onConflict?: () => Error;
}

/** The value that a column of another row has once that row is inserted. */
export class PendingValue {
  constructor(
    readonly row: RowInsert,
    readonly column: string,
  ) {}
}

/** Undefined for a generated id that has not been generated yet. */
export function resolve(value: unknown): unknown {
  return value instanceof PendingValue ? resolve(value.row.values.get(value.column)) : value;
}
