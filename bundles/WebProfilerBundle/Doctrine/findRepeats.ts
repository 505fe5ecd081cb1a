import type { RecordedQuery } from './DoctrineWatcher.ts';

export interface Repeat {
  /** The same values each time, or different ones. */
  readonly kind: 'duplicate' | 'n+1';
  /** In the list of statements, from 0. */
  readonly positions: number[];
}

/** With this many different values, a statement is taken to run in a loop. */
const LOOP = 3;

/** The reading statements that ran more often than they needed to. */
export function findRepeats(queries: readonly RecordedQuery[]): Repeat[] {
  const reads = queries
    .map((query, position) => ({ ...query, position }))
    .filter(({ sql }) => /^\s*(select|with)\b/i.test(sql));
  const positionsOf = (group: typeof reads): number[] => group.map(({ position }) => position);
  return [...Map.groupBy(reads, ({ connection, sql }) => `${connection} ${sql}`).values()].flatMap((same): Repeat[] => {
    const byValues = [...Map.groupBy(same, ({ fingerprint }) => fingerprint).values()];
    return byValues.length >= LOOP
      ? [{ kind: 'n+1', positions: positionsOf(same) }]
      : byValues
          .filter((group) => group.length > 1)
          .map((group) => ({ kind: 'duplicate', positions: positionsOf(group) }));
  });
}
