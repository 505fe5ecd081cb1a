import { messageOf, PartitaError } from '../../support/index.ts';

export type DatabaseErrorCode =
  | 'connection_failed'
  | 'unique_violation'
  | 'foreign_key_violation'
  | 'not_null_violation'
  | 'table_not_found'
  | 'deadlock'
  | 'lock_timeout'
  | 'query_failed';

/** What the database refused. `code` is the same on every platform, and `cause` is the driver's own error. */
export class DatabaseError extends PartitaError<DatabaseErrorCode> {
  /** The statement, without its parameters. */
  readonly sql: string | undefined;

  constructor(code: DatabaseErrorCode, message: string, options: { cause?: unknown; sql?: string | undefined } = {}) {
    super(code, message, options.cause === undefined ? {} : { cause: options.cause });
    this.sql = options.sql;
  }
}

/** Matched against the driver's code, a space and its message. */
const DRIVER_CODES: ReadonlyArray<readonly [DatabaseErrorCode, RegExp]> = [
  ['unique_violation', /^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)|23505|ER_DUP_ENTRY) /],
  ['foreign_key_violation', /^(SQLITE_CONSTRAINT\w* FOREIGN KEY|23503 |ER_NO_REFERENCED_ROW|ER_ROW_IS_REFERENCED)/],
  ['not_null_violation', /^(SQLITE_CONSTRAINT_NOTNULL|23502|ER_BAD_NULL_ERROR|ER_NO_DEFAULT_FOR_FIELD) /],
  ['table_not_found', /^(SQLITE_ERROR no such table|42P01 |ER_NO_SUCH_TABLE )/],
  ['deadlock', /^(40P01|40001|ER_LOCK_DEADLOCK) /],
  ['lock_timeout', /^(SQLITE_BUSY|55P03 |ER_LOCK_WAIT_TIMEOUT )/],
  [
    'connection_failed',
    /^(E(CONN|NOTFOUND|NOENT|PIPE|TIMEDOUT|HOSTUNREACH|AI_AGAIN)|PROTOCOL_CONNECTION|ER_(ACCESS_DENIED|BAD_DB|CON_COUNT|CONNECTION_KILLED)|SQLITE_(CANTOPEN|NOTADB)|08|28|3D000|53300|57P0| Connection terminated| timeout exceeded| Client has encountered)/,
  ],
];

const LONGEST_QUOTED_SQL = 500;

function hintFor(code: DatabaseErrorCode, reason: string, sql: string): string {
  if (
    code === 'table_not_found' ||
    /^(no such column|Unknown column)|has no column named|^column .* does not exist/.test(reason)
  ) {
    return ' If the mapping has changed, run doctrine:migrations:diff, then doctrine:migrations:migrate.';
  }
  if (code !== 'foreign_key_violation') {
    return '';
  }
  return /^\s*delete/i.test(sql)
    ? " Other rows still refer to one that is deleted. Remove them too, or map cascade: ['remove'] or an onDelete."
    : ' The row refers to one that does not exist, as after getReference() with a wrong id.';
}

/** Wraps a driver's error. */
export function toDatabaseError(cause: unknown, connectionName: string, sql?: string): Error {
  if (cause instanceof PartitaError) {
    return cause;
  }
  const driverCode = String((cause as { code?: unknown } | null)?.code ?? '');
  const reason = messageOf(cause) || driverCode;
  const code = DRIVER_CODES.find(([, pattern]) => pattern.test(`${driverCode} ${reason}`))?.[0] ?? 'query_failed';
  if (code === 'connection_failed' || (cause as { fatal?: unknown } | null)?.fatal === true || sql === undefined) {
    return new DatabaseError(
      'connection_failed',
      `The database of the connection "${connectionName}" cannot be reached: ${reason}. ` +
        'Check its URL, that the server runs, and that the database exists (doctrine:database:create).',
      { cause, sql },
    );
  }
  const hint = hintFor(code, reason, sql);
  const quoted = sql.length > LONGEST_QUOTED_SQL ? `${sql.slice(0, LONGEST_QUOTED_SQL)}...` : sql;
  return new DatabaseError(code, `The database refused a statement: ${reason}.${hint}\n    ${quoted}`, { cause, sql });
}
