import type { MaybePromise } from '../../support/index.ts';
import { DatabaseError } from '../connection/DatabaseError.ts';

/** Dates and JSON are text. An integer is a number, or a string when a number would lose digits. */
export type Row = unknown[];

export interface Result {
  readonly rows: Row[];
  readonly columns: readonly string[];
  /** How many rows an INSERT, UPDATE or DELETE matched. */
  readonly affected: number;
  /** The generated id, where the platform reports one. */
  readonly insertId?: number | undefined;
}

export interface Executor {
  /** Runs one statement with bound parameters. `columns` may be left empty unless `named` is set. */
  run(sql: string, parameters: readonly unknown[], named: boolean): MaybePromise<Result>;
  stream(sql: string, parameters: readonly unknown[]): AsyncIterable<Row[]>;
}

/** One physical connection, held by one call tree. */
export interface Session extends Executor {
  /** Whether the error has ended the whole transaction, so that later statements would run outside it. */
  aborts(error: DatabaseError): boolean;
  release(isBroken?: boolean): void;
}

/** Runs statements on a pool that MikroORM has opened. */
export interface Driver extends Executor {
  acquire(): Promise<Session>;
  /** Closes what it has opened itself. */
  close?(): void;
}

/** How many rows a stream hands over at a time. */
export const CHUNK_SIZE = 500;

/** How many prepared statements a connection keeps. */
export const STATEMENT_LIMIT = 400;

export function poolExhausted(seconds: number): DatabaseError {
  return new DatabaseError(
    'lock_timeout',
    `No connection of the pool became free within ${seconds} s. Shorten the transactions, or raise "pool.max".`,
  );
}

/** Holds a session for as long as a stream is read. */
export async function* streamAlone(
  driver: Driver,
  read: (session: Session) => AsyncIterable<Row[]>,
): AsyncGenerator<Row[]> {
  const session = await driver.acquire();
  let isComplete = false;
  try {
    yield* read(session);
    isComplete = true;
  } finally {
    // A connection that is left in the middle of a result is of no use to the next caller.
    session.release(!isComplete);
  }
}
