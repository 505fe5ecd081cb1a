import { closeSync, mkdirSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type pino from 'pino';
import { messageOf } from '../support/index.ts';
import { formatForTerminal } from './formatForTerminal.ts';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

export interface LogTargets {
  /** The lowest level that goes to `path`. */
  level: LogLevel | 'silent';
  /** A file for JSON lines, or `stdout` or `stderr`. */
  path: string;
  /** The lowest level that is also shown on standard error, formatted for a person. */
  terminal?: LogLevel | 'silent' | undefined;
  /** Channels that `terminal` leaves out. */
  hiddenFromTerminal?: readonly string[] | undefined;
}

/** Writes records through pino. It loads pino and opens the file at the first record, and never buffers. */
export class LogWriter {
  private logger: pino.Logger | undefined;
  private descriptor: number | undefined;

  constructor(private readonly targets: LogTargets) {}

  write(level: LogLevel, fields: object, message: string): void {
    // The message goes in as a field, so that pino reads no %s in it.
    (this.logger ??= this.open())[level]({ ...fields, message });
  }

  close(): void {
    if (this.descriptor !== undefined) {
      closeSync(this.descriptor);
    }
    this.descriptor = undefined;
    this.logger = undefined;
  }

  private open(): pino.Logger {
    const library = createRequire(import.meta.url)('pino') as typeof pino;
    const { level, terminal = 'silent', hiddenFromTerminal = [] } = this.targets;
    const streams: pino.StreamEntry[] = [];
    if (level !== 'silent') {
      const stream = library.destination({ dest: this.openPath(), sync: true });
      stream.on('error', (error) => process.emitWarning(`Cannot write the log: ${messageOf(error)}`));
      streams.push({ level, stream });
    }
    if (terminal !== 'silent') {
      streams.push({
        level: terminal,
        stream: { write: (line) => process.stderr.write(formatForTerminal(line, process.stderr, hiddenFromTerminal)) },
      });
    }
    const options: pino.LoggerOptions = {
      level: 'debug',
      base: { pid: process.pid },
      messageKey: 'message',
      timestamp: library.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    };
    return library(options, library.multistream(streams));
  }

  private openPath(): number {
    const { path } = this.targets;
    if (path === 'stdout' || path === 'stderr') {
      return path === 'stdout' ? 1 : 2;
    }
    try {
      mkdirSync(dirname(path), { recursive: true });
      this.descriptor = openSync(path, 'a');
      return this.descriptor;
    } catch (error) {
      process.emitWarning(`Cannot open the log, so it goes to standard error: ${messageOf(error)}`);
      return 2;
    }
  }
}
