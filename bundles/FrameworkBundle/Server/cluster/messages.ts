import type { ConsoleScript } from '../consoleScript.ts';

export interface WorkerOrders {
  readonly script: ConsoleScript;
  /** Where the primary listens. */
  readonly url: string;
}

/** The primary's message that comes with a socket. */
export const CONNECTION = 'partita:connection';

/** Follows each of those. Node drops the first, socket and all, when the worker has no descriptor left. */
export const CONNECTION_SENT = 'partita:connection-sent';

/** What a worker tells the primary. The application may send other messages. */
export type WorkerReport =
  | { readonly partita: 'serving'; readonly deadline: number }
  /** It has begun to stop, but takes connections until it says `closed`. */
  | { readonly partita: 'stopping' }
  /** The last connection that it was sent is its own now, or is lost. */
  | { readonly partita: 'taken' }
  /** It will not take the connection that it has not answered for, nor any other. */
  | { readonly partita: 'closed' };
