import type { CustomTypesConfig, Pool, PoolClient, QueryArrayResult } from 'pg';
import type { ConnectionSettings } from '../connection/ConnectionOptions.ts';
import { DatabaseError } from '../connection/DatabaseError.ts';
import { Semaphore } from '../connection/Semaphore.ts';
import {
  CHUNK_SIZE,
  type Driver,
  poolExhausted,
  type Result,
  type Row,
  type Session,
  STATEMENT_LIMIT,
  streamAlone,
} from './Driver.ts';

const INT8 = 20;
/** json, jsonb, date, time, timestamp, timestamptz, interval */
const KEPT_AS_TEXT = new Set([114, 3802, 1082, 1083, 1114, 1184, 1186]);
/** The table of a prepared statement has changed its shape. */
const STALE_PLAN = '0A000';

const asText = (text: string): string => text;
const asInteger = (text: string): number | string => (Number.isSafeInteger(Number(text)) ? Number(text) : text);

export class PostgreSqlDriver implements Driver {
  private readonly names = new Map<string, string>();
  private readonly places: Semaphore;
  private serial = 0;

  constructor(
    private readonly pool: Pool,
    private readonly settings: ConnectionSettings,
  ) {
    this.places = new Semaphore(pool.options.max);
  }

  async run(sql: string, parameters: readonly unknown[]): Promise<Result> {
    const client = await this.connect();
    try {
      return await this.send(client, sql, parameters).catch((error: { code?: string }) =>
        error.code === STALE_PLAN ? this.send(client, sql, parameters) : Promise.reject(error),
      );
    } finally {
      this.release(client);
    }
  }

  stream(sql: string, parameters: readonly unknown[]): AsyncIterable<Row[]> {
    return streamAlone(this, async function* (session) {
      await session.run('BEGIN', [], false);
      yield* session.stream(sql, parameters);
      await session.run('COMMIT', [], false);
    });
  }

  async acquire(): Promise<Session> {
    const client = await this.connect();
    let last: Promise<unknown> = Promise.resolve();
    let isReleased = false;
    const run = async (sql: string, parameters: readonly unknown[] = []): Promise<Result> => {
      if (isReleased) {
        throw new DatabaseError('query_failed', 'The transaction that this statement belongs to has ended.');
      }
      const result = last.then(() => this.send(client, sql, parameters));
      last = result.catch(() => undefined);
      return result;
    };
    return {
      run,
      stream: (sql, parameters) => this.readCursor(run, sql, parameters),
      // After any other error PostgreSQL itself refuses further statements, until a rollback.
      aborts: (error) => error.code === 'connection_failed',
      release: (isBroken) => {
        isReleased = true;
        void last.then(() => this.release(client, isBroken));
      },
    };
  }

  private async *readCursor(
    run: (sql: string, parameters?: readonly unknown[]) => Promise<Result>,
    sql: string,
    parameters: readonly unknown[],
  ): AsyncGenerator<Row[]> {
    const cursor = `partita_cursor_${++this.serial}`;
    await run(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, parameters);
    try {
      for (let count = CHUNK_SIZE; count === CHUNK_SIZE;) {
        const { rows } = await run(`FETCH ${CHUNK_SIZE} FROM ${cursor}`);
        count = rows.length;
        if (count > 0) {
          yield rows;
        }
      }
    } finally {
      // It fails only in a transaction that has failed, whose end closes the cursor.
      await run(`CLOSE ${cursor}`).catch(() => undefined);
    }
  }

  private async connect(): Promise<PoolClient> {
    const seconds = this.settings.lock_timeout;
    await this.places.acquire(seconds, () => poolExhausted(seconds));
    try {
      return await this.pool.connect();
    } catch (error) {
      this.places.release();
      throw error;
    }
  }

  private release(client: PoolClient, isBroken = false): void {
    client.release(isBroken);
    this.places.release();
  }

  private async send(client: PoolClient, text: string, parameters: readonly unknown[]): Promise<Result> {
    const getTypeParser = (oid: number): unknown =>
      oid === INT8 ? asInteger : KEPT_AS_TEXT.has(oid) ? asText : client.getTypeParser(oid);
    const name = parameters.length === 0 || text.startsWith('DECLARE') ? undefined : this.nameOf(text);
    const types = { getTypeParser } as CustomTypesConfig;
    let results: QueryArrayResult | QueryArrayResult[];
    try {
      const query = { text, name, values: parameters as unknown[], rowMode: 'array' as const, types };
      // With the driver's own promise, every result stays in memory until the next full collection.
      results = await new Promise((resolve, reject) =>
        client.query(query, (error, result) => (error ? reject(error) : resolve(result))),
      );
    } catch (error) {
      if ((error as { code?: string }).code === STALE_PLAN) {
        this.names.delete(text);
      }
      throw error;
    }
    const { command, rows, fields, rowCount } = Array.isArray(results) ? (results.at(-1) as QueryArrayResult) : results;
    // A prepared statement keeps the types that its parameters had, and would convert values by them.
    if (command === 'ALTER' || command === 'DROP' || Array.isArray(results)) {
      this.names.clear();
    }
    if (text === 'COMMIT' && command === 'ROLLBACK') {
      throw new DatabaseError(
        'query_failed',
        'The transaction was rolled back, because a statement in it had failed. ' +
          'To go on after an error, run that statement in a nested transactional().',
      );
    }
    return { rows, columns: fields.map((field) => field.name), affected: command === 'SELECT' ? 0 : (rowCount ?? 0) };
  }

  /** The server keeps a named statement for as long as the connection lasts, so their number is bounded. */
  private nameOf(sql: string): string | undefined {
    if (!this.names.has(sql) && this.names.size < STATEMENT_LIMIT) {
      this.names.set(sql, `partita_${++this.serial}`);
    }
    return this.names.get(sql);
  }
}
