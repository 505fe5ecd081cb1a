import { hash } from 'node:crypto';
import { inspect } from 'node:util';
import { findCaller } from 'partita/http-kernel';
import type { EntityManager } from 'partita/orm';
import type { Recorder, Snapshot } from 'partita/profiler';
import { formatLocation } from 'partita/support';
import { type CacheAccess, SECOND_LEVEL } from '../Collector/CacheCollector.ts';
import { maskStatement } from './maskStatement.ts';

export interface RecordedQuery {
  readonly connection: string;
  readonly sql: string;
  readonly parameters: readonly Snapshot[];
  readonly duration: number;
  readonly error: string | null;
  /** The line of the application that led to it, where the stack still shows one. */
  readonly caller: string | null;
  /** Equal for equal statements with equal values, masked ones included. It is not stored. */
  readonly fingerprint: string;
}

type SqlLogger = Parameters<EntityManager['connection']['addLogger']>[0];

/** Reading a stack costs more than many a statement. */
const MAX_CALLERS = 200;
const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null };

/** Records the statements of the connections, and what the second-level cache answers. */
export class DoctrineWatcher {
  constructor(private readonly recorder: Recorder) {}

  createLogger(connection: string): SqlLogger {
    return ({ sql: original, parameters, milliseconds, error }) => {
      const recording = this.recorder.current;
      if (recording === undefined) {
        return;
      }
      const end = performance.now();
      const { secrets } = recording;
      const { sql, secret, literals } = maskStatement(original, (name) => secrets.isSecret(name));
      // An error's message may repeat them.
      literals.forEach((literal) => secrets.hide(literal));
      const caller = recording.entries('queries').length < MAX_CALLERS ? findCaller() : undefined;
      const comparable = parameters.map((value) => (value instanceof Uint8Array ? hash('sha256', value) : value));
      recording.add('queries', {
        connection,
        sql,
        parameters: parameters.map((value, at) =>
          secret.has(at) && value !== null ? secrets.hide(value) : recording.snapshot(value),
        ),
        duration: milliseconds,
        error: error?.message ?? null,
        caller: caller === undefined ? null : formatLocation(caller),
        fingerprint: hash('sha256', inspect([connection, original, comparable], WHOLE)),
      } satisfies RecordedQuery);
      const label = sql.replace(/^\s*SELECT\s[^]*?\sFROM\s/i, 'SELECT … FROM ').slice(0, 200);
      recording.addSpan('query', label, end - milliseconds, end);
    };
  }

  watchCache({ cache }: EntityManager): void {
    cache.addListener(({ region, outcome, count }) =>
      this.recorder.current?.add('cache', {
        pool: SECOND_LEVEL,
        operation: outcome,
        key: region,
        count,
      } satisfies CacheAccess),
    );
  }
}
