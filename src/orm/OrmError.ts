import { PartitaError } from '../support/index.ts';

export type OrmErrorCode =
  | 'invalid_connection'
  | 'invalid_parameter'
  | 'invalid_value'
  | 'invalid_id'
  | 'invalid_criteria'
  | 'unknown_type'
  | 'unknown_property'
  | 'unknown_filter'
  | 'filter_parameter_missing'
  | 'invalid_listener'
  | 'not_an_entity'
  | 'not_managed'
  | 'not_persisted'
  | 'not_loaded'
  | 'not_instantiable'
  | 'entity_not_found'
  | 'duplicate_id'
  | 'circular_insert'
  | 'nested_flush'
  | 'endless_flush'
  | 'manager_closed'
  | 'optimistic_lock'
  | 'not_versioned'
  | 'read_only_cache'
  | 'cache_lock_failed'
  | 'transaction_required'
  | 'transaction_state';

/** A use of the ORM that cannot work. What the database itself refuses is a `DatabaseError`. */
export class OrmError extends PartitaError<OrmErrorCode> {}

/** The row was changed or deleted by someone else since its version was read. */
export class OptimisticLockError extends OrmError {
  constructor(
    readonly entity: object,
    message: string,
  ) {
    super('optimistic_lock', message);
  }
}

/** The kind of a value, for messages. Users' data stays out of them. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) {
    return String(value);
  }
  if (Array.isArray(value)) {
    return 'an array';
  }
  if (typeof value !== 'object') {
    return `a ${typeof value}`;
  }
  if (value instanceof Promise) {
    return 'a Promise (an "await" is missing)';
  }
  if (value instanceof Date && Number.isNaN(value.getTime())) {
    return 'an invalid Date';
  }
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor.name;
  return name === undefined || name === 'Object' ? 'an object' : `an instance of ${name}`;
}
