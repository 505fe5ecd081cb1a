import { didYouMean, PartitaError } from '../support/index.ts';
import type { LogContext, LoggerInterface } from './LoggerInterface.ts';
import { type LogLevel, type LogTargets, LogWriter } from './LogWriter.ts';
import { redactText, sanitize } from './sanitize.ts';

export type { LogLevel };

export interface LoggerOptions extends LogTargets {
  /** Context keys to hide, besides those that look like passwords, tokens, secrets and cookies. */
  redact?: readonly string[] | undefined;
}

export interface LogRecord {
  readonly level: LogLevel;
  readonly channel: string;
  readonly message: string;
  context: LogContext | undefined;
  /** Fields that are written beside the message, such as a request id. */
  readonly extra: Record<string, unknown>;
}

/** Sees each record that will be written, and may add to it. */
export interface LogProcessorInterface {
  process(record: LogRecord): void;
}

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

function rankOf(level: string): number {
  if (!LEVELS.includes(level)) {
    const hint = didYouMean(level, LEVELS) || ` Use one of: ${LEVELS.join(', ')}.`;
    throw new PartitaError('invalid_log_level', `"${level}" is not a log level.${hint}`);
  }
  return LEVELS.indexOf(level);
}

/** Logs JSON lines through pino. Secrets in the context, and passwords in URLs, are hidden. */
export class Logger implements LoggerInterface {
  private readonly lowest: number;
  private writer: LogWriter;
  private channelName = 'app';

  constructor(
    private readonly options: LoggerOptions,
    private readonly processors: readonly LogProcessorInterface[] = [],
  ) {
    this.lowest = Math.min(rankOf(options.level), rankOf(options.terminal ?? 'silent'));
    this.writer = new LogWriter(options);
  }

  /** A logger that writes to the same places under another channel name. */
  channel(name: string): Logger {
    return Object.assign(new Logger(this.options, this.processors), { writer: this.writer, channelName: name });
  }

  /** Whether a record of that level would be written, so that costly context need not be built in vain. */
  isEnabled(level: LogLevel): boolean {
    return LEVELS.indexOf(level) >= this.lowest;
  }

  debug(message: string, context?: LogContext): void {
    this.log('debug', message, context);
  }

  info(message: string, context?: LogContext): void {
    this.log('info', message, context);
  }

  warn(message: string, context?: LogContext): void {
    this.log('warn', message, context);
  }

  error(message: string, context?: LogContext): void {
    this.log('error', message, context);
  }

  /** Closes the file. A later record opens it again. */
  [Symbol.dispose](): void {
    this.writer.close();
  }

  private log(level: LogLevel, message: string, context: LogContext | undefined): void {
    if (!this.isEnabled(level)) {
      return;
    }
    const record: LogRecord = { level, channel: this.channelName, message, context, extra: {} };
    this.processors.forEach((processor) => processor.process(record));
    const fields = sanitize(
      { ...record.extra, channel: record.channel, context: record.context },
      this.options.redact ?? [],
    );
    this.writer.write(level, fields as object, redactText(message));
  }
}
