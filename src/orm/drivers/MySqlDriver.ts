import type { Readable } from 'node:stream';
import type { ConnectionSettings } from '../connection/ConnectionOptions.ts';
import { Semaphore } from '../connection/Semaphore.ts';
import { CHUNK_SIZE, type Driver, poolExhausted, type Result, type Row, type Session, streamAlone } from './Driver.ts';

type Callback = (
  error: Error | null,
  result: Row[] | { affectedRows: number; insertId: number | string },
  fields: Array<{ name: string }> | undefined,
) => void;

/** The part of a `mysql2` connection that is used; the package is optional, and so are its types. */
interface Client {
  query(options: object, callback: Callback): void;
  execute(options: object, values: readonly unknown[], callback?: Callback): { stream(): Readable };
  release(): void;
  destroy(): void;
}

export interface MySqlPool {
  readonly config: { readonly connectionLimit: number };
  getConnection(callback: (error: Error | null, client: Client) => void): void;
}

function send(client: Client, sql: string, parameters: readonly unknown[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    const done: Callback = (error, result, fields) => {
      if (error) {
        reject(error);
      } else if (Array.isArray(result)) {
        resolve({ rows: result, columns: (fields ?? []).map((field) => field?.name), affected: 0 });
      } else {
        resolve({ rows: [], columns: [], affected: result.affectedRows, insertId: Number(result.insertId) });
      }
    };
    // Not every statement can be prepared, and one without parameters need not be.
    if (parameters.length === 0) {
      client.query({ sql, rowsAsArray: true }, done);
    } else {
      client.execute({ sql, rowsAsArray: true }, parameters, done);
    }
  });
}

async function* readChunks(client: Client, sql: string, parameters: readonly unknown[]): AsyncGenerator<Row[]> {
  let chunk: Row[] = [];
  for await (const row of client.execute({ sql, rowsAsArray: true }, parameters).stream()) {
    if (chunk.push(row as Row) === CHUNK_SIZE) {
      yield chunk;
      chunk = [];
    }
  }
  if (chunk.length > 0) {
    yield chunk;
  }
}

export class MySqlDriver implements Driver {
  private readonly places: Semaphore;

  constructor(
    private readonly pool: MySqlPool,
    private readonly settings: ConnectionSettings,
  ) {
    this.places = new Semaphore(pool.config.connectionLimit);
  }

  async run(sql: string, parameters: readonly unknown[]): Promise<Result> {
    const session = await this.acquire();
    try {
      return await session.run(sql, parameters, true);
    } finally {
      session.release();
    }
  }

  stream(sql: string, parameters: readonly unknown[]): AsyncIterable<Row[]> {
    return streamAlone(this, (session) => readChunks((session as MySqlSession).client, sql, parameters));
  }

  async acquire(): Promise<MySqlSession> {
    const seconds = this.settings.lock_timeout;
    await this.places.acquire(seconds, () => poolExhausted(seconds));
    return new Promise((resolve, reject) => {
      this.pool.getConnection((error, client) => {
        if (error) {
          this.places.release();
          reject(error);
        } else {
          resolve(new MySqlSession(client, this.places));
        }
      });
    });
  }
}

class MySqlSession implements Session {
  constructor(
    readonly client: Client,
    private readonly places: Semaphore,
  ) {}

  run(sql: string, parameters: readonly unknown[], _named?: boolean): Promise<Result> {
    return send(this.client, sql, parameters);
  }

  /** A connection can run nothing else while it sends a result, so inside a transaction the rows are read first. */
  async *stream(sql: string, parameters: readonly unknown[]): AsyncGenerator<Row[]> {
    const { rows } = await this.run(sql, parameters);
    while (rows.length > 0) {
      yield rows.splice(0, CHUNK_SIZE);
    }
  }

  aborts({ code }: { code: string }): boolean {
    return code === 'deadlock' || code === 'connection_failed';
  }

  release(isBroken = false): void {
    if (isBroken) {
      this.client.destroy();
    } else {
      this.client.release();
    }
    this.places.release();
  }
}
