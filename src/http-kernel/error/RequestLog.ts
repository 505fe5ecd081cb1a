import type { RequestStack } from '../../http-foundation/index.ts';
import { type LogLevel, type LogProcessorInterface, type LogRecord, redactText, sanitize } from '../../logger/index.ts';
import { Scoped } from '../../scope/index.ts';

const MAX_RECORDS = 500;

/** A log record with its secrets hidden. */
export interface LoggedRecord {
  readonly level: LogLevel;
  readonly channel: string;
  readonly message: string;
  readonly context: unknown;
  /** By `performance.now()`. */
  readonly at: number;
}

/** Keeps what the current request has logged, for the exception page and the profiler. */
export class RequestLog implements LogProcessorInterface {
  private readonly kept = new Scoped<{ records: LoggedRecord[]; dropped: number }>('The log of the request', {
    create: () => ({ records: [], dropped: 0 }),
  });
  private readonly listeners: Array<(record: LoggedRecord) => void> = [];

  /** @param redact Context keys to hide, as the logger does. */
  constructor(
    private readonly requests: RequestStack,
    private readonly redact: readonly string[] = [],
  ) {}

  /** The latest records of the current request, oldest first. */
  get records(): readonly LoggedRecord[] {
    return this.kept.peek()?.records ?? [];
  }

  /** How many earlier records made room for those. */
  get dropped(): number {
    return this.kept.peek()?.dropped ?? 0;
  }

  /** Calls back for each record of any request, in that request's scope. */
  addListener(listener: (record: LoggedRecord) => void): void {
    this.listeners.push(listener);
  }

  process({ level, channel, message, context }: LogRecord): void {
    // What runs while a request's scope closes has no current request, but may have a log.
    const kept = this.requests.current === undefined ? this.kept.peek() : this.kept.get();
    if (kept === undefined) {
      return;
    }
    const record = {
      level,
      channel,
      message: redactText(message),
      context: sanitize(context, this.redact),
      at: performance.now(),
    };
    if (kept.records.push(record) > MAX_RECORDS) {
      kept.records.shift();
      kept.dropped++;
    }
    this.listeners.forEach((listener) => listener(record));
  }
}
