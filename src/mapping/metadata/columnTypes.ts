/** The built-in column types. The `_immutable` date types are other names for the plain ones. */
export const COLUMN_TYPES = [
  'string',
  'ascii_string',
  'text',
  'guid',
  'smallint',
  'integer',
  'bigint',
  'decimal',
  'float',
  'boolean',
  'date',
  'date_immutable',
  'time',
  'time_immutable',
  'datetime',
  'datetime_immutable',
  'datetimetz',
  'datetimetz_immutable',
  'dateinterval',
  'json',
  'simple_array',
  'binary',
  'blob',
] as const;

export type ColumnTypeName = (typeof COLUMN_TYPES)[number];
