import { PartitaError } from '../../support/index.ts';

export type SchemaErrorCode =
  | 'invalid_change'
  | 'table_exists'
  | 'rows_in_the_way'
  | 'no_database'
  | 'invalid_migration'
  | 'unknown_migration'
  | 'irreversible_migration'
  | 'migration_failed'
  | 'migration_locked';

/** A change of the schema, or a migration, that cannot be made. */
export class SchemaError extends PartitaError<SchemaErrorCode> {}
