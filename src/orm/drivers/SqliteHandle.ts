import type { Database, Statement } from 'better-sqlite3';
import { CHUNK_SIZE, type Result, type Row, STATEMENT_LIMIT } from './Driver.ts';

const NO_COLUMNS: readonly string[] = [];
const REUSABLE = /^\s*(select|insert|update|delete|with|begin|commit)\b/i;

/** The driver would bind an integer as a float, which text columns store as "1.0", and knows no booleans. */
function toBindable(value: unknown): unknown {
  return typeof value === 'boolean' || Number.isSafeInteger(value) ? BigInt(value as number | boolean) : value;
}

function narrowIntegers(row: Row): Row {
  return row.map((value) => {
    if (typeof value !== 'bigint') {
      return value;
    }
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  });
}

function mayHaveLostDigits(rows: readonly Row[]): boolean {
  for (const row of rows) {
    for (const value of row) {
      if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
        return true;
      }
    }
  }
  return false;
}

/** One open SQLite database and its prepared statements. */
export class SqliteHandle {
  private readonly statements = new Map<string, Statement>();

  constructor(readonly database: Database) {}

  prepare(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (statement === undefined) {
      statement = this.database.prepare(sql);
      if (statement.reader) {
        statement.raw(true);
      }
      if (REUSABLE.test(sql)) {
        if (this.statements.size >= STATEMENT_LIMIT) {
          this.statements.delete(this.statements.keys().next().value!);
        }
        this.statements.set(sql, statement);
      }
    }
    return statement;
  }

  run(statement: Statement, parameters: readonly unknown[], named: boolean): Result {
    const values = parameters.map(toBindable);
    if (!statement.reader) {
      const { changes, lastInsertRowid } = statement.run(values);
      return { rows: [], columns: NO_COLUMNS, affected: changes, insertId: Number(lastInsertRowid) };
    }
    // Reading every integer as a BigInt is slow, so a query is read that way only when the first try calls for it.
    let rows = statement.readonly ? (statement.all(values) as Row[]) : undefined;
    if (rows === undefined || mayHaveLostDigits(rows)) {
      try {
        rows = (statement.safeIntegers(true).all(values) as Row[]).map(narrowIntegers);
      } finally {
        statement.safeIntegers(false);
      }
    }
    const columns = named ? statement.columns().map(({ name }) => name) : NO_COLUMNS;
    return { rows, columns, affected: statement.readonly ? 0 : rows.length };
  }

  *chunks(sql: string, parameters: readonly unknown[]): Generator<Row[]> {
    const statement = this.database.prepare(sql).raw(true).safeIntegers(true);
    let chunk: Row[] = [];
    for (const row of statement.iterate(parameters.map(toBindable))) {
      if (chunk.push(narrowIntegers(row as Row)) === CHUNK_SIZE) {
        yield chunk;
        chunk = [];
      }
    }
    if (chunk.length > 0) {
      yield chunk;
    }
  }
}
