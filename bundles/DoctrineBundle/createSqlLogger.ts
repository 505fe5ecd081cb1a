import type { LoggerInterface } from 'partita/logger';

interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly milliseconds: number;
  readonly error?: unknown;
}

const LONGEST_SHOWN = 64;

function shorten(value: unknown): unknown {
  if (value instanceof Uint8Array) {
    return `(${value.length} bytes)`;
  }
  return typeof value === 'string' && value.length > LONGEST_SHOWN
    ? `${value.slice(0, LONGEST_SHOWN)}... (${value.length} characters)`
    : value;
}

/** Writes each statement of a connection to the log, at the level debug. */
export function createSqlLogger(logger: LoggerInterface, connection: string): (statement: Statement) => void {
  return ({ sql, parameters, milliseconds, error }) => {
    logger.debug(sql, { connection, parameters: parameters.map(shorten), milliseconds, error });
  };
}
