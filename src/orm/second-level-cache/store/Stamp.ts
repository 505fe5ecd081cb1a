/**
 * Stands for something in the database, such as a row or a table. The main pool holds a random version for it. An entry
 * records the versions of its stamps and counts only while they are the same, so a write just has to end them. No
 * version comes twice, which makes a stamp that the store has lost a miss.
 */
export interface Stamp {
  readonly key: string;
  /** The seconds that a version is kept. */
  readonly lifetime: number;
  /** With more than 0, a commit locks the stamp first, for at most that many seconds. */
  readonly lockLifetime: number;
  /** A stamp that every entry with this one has too. */
  readonly group?: Stamp;
  /** Set on the stamp that any write to a table ends. */
  readonly isTable?: boolean;
}

/** Versions by the key of their stamp. One that is locked or unknown has none. */
export type Versions = ReadonlyMap<string, unknown>;

export function lastingStamp(key: string, lockLifetime = 0): Stamp {
  return { key, lifetime: Infinity, lockLifetime };
}

/** Every entry has it. */
export const EVERYTHING = lastingStamp('all');

/** Every query result has it. */
export const QUERIES = lastingStamp('queries');
