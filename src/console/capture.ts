import { Readable, Writable } from 'node:stream';
import type { Terminal } from './Terminal.ts';

export interface CaptureOptions {
  /** One answer for each question, in order. An empty one takes the default. */
  readonly answers?: readonly string[];
  /** What the command reads from `io.stdin`, in place of answers. */
  readonly stdin?: string | Uint8Array;
  /** Aborts `io.signal`, as Ctrl+C does. */
  readonly signal?: AbortSignal;
  /** Gets stdout as it is written, for a command that runs until it is stopped. */
  onOutput?(text: string): void;
}

export interface CommandResult {
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
  /** What was thrown, if anything. It is printed to `stderr` too. */
  readonly error: unknown;
}

class Recording extends Writable {
  private readonly chunks: Buffer[] = [];

  constructor(private readonly listener?: (text: string) => void) {
    super();
  }

  get text(): string {
    return Buffer.concat(this.chunks).toString();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.chunks.push(chunk);
    this.listener?.(chunk.toString());
    done();
  }
}

/** A terminal that keeps what is printed. */
export function createRecordingTerminal(options: CaptureOptions): Terminal & { stdout: Recording; stderr: Recording } {
  const { answers = [], stdin = answers.map((answer) => `${answer}\n`).join(''), signal } = options;
  return {
    stdin: Readable.from([Buffer.from(stdin)], { objectMode: false }),
    stdout: new Recording(options.onOutput),
    stderr: new Recording(),
    env: {},
    on: (_name, listener) => (signal?.aborted ? listener() : signal?.addEventListener('abort', listener)),
    off: (_name, listener) => signal?.removeEventListener('abort', listener),
  };
}
