import type { Connection } from 'partita/orm';
import { HIDDEN, type Snapshot } from 'partita/profiler';

const LOCK = /\bfor\s+(no\s+key\s+)?update\b/gi;

/**
 * Whether a statement is one query that only reads. Platforms disagree on where a literal or a comment ends, so a
 * semicolon or a writing word counts wherever it stands.
 */
export function isExplainable(sql: string): boolean {
  const text = sql.trimEnd().replace(/;$/, '').replace(LOCK, '');
  return /^\s*(select|with)\b/i.test(text) && !/;|\b(insert|update|delete|merge|into)\b/i.test(text);
}

/** Asks for the plan of a query without running it. A masked or binary value is passed as NULL. */
export function explain(
  connection: Connection,
  sql: string,
  parameters: readonly Snapshot[],
): Promise<{ columns: readonly string[]; rows: ReadonlyArray<readonly unknown[]> }> {
  const prefix = connection.platform.name === 'sqlite' ? 'EXPLAIN QUERY PLAN' : 'EXPLAIN';
  const values = parameters.map((value) => (typeof value === 'object' || value === HIDDEN ? null : value));
  return connection.run(`${prefix} ${sql}`, values);
}
