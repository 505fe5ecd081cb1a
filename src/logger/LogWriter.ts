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

/** Writes to the descriptor, and to standard error while that fails, as it does on a full disk. */
function destinationOf(library: typeof pino, dest: number): pino.DestinationStream {
  const failures: unknown[] = [];
  const open = (): pino.DestinationStream =>
    library.destination({ dest, sync: true }).on('error', (error) => failures.push(error));
  let stream = open();
  let wasFailing = false;
  return {
    write(line) {
      stream.write(line);
      const [failure] = failures.splice(0);
      if (failure !== undefined) {
        // The old one would keep every line that it could not write in memory.
        stream = open();
        if (!wasFailing) {
          process.emitWarning(`Cannot write the log, so it goes to standard error: ${messageOf(failure)}`);
        }
        console.error(line.trimEnd());
      }
      wasFailing = failure !== undefined;
    },
  };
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
      streams.push({ level, stream: destinationOf(library, this.openPath()) });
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
