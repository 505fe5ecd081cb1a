import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { invalidArgument } from '../errors/HttpFoundationError.ts';
import { signalOf } from '../request/Exchange.ts';
import { ChunkWriter } from './ChunkWriter.ts';
import { Response } from './Response.ts';
import type { HeaderValues } from './ResponseHeaders.ts';

type Items<T> = Iterable<T> | AsyncIterable<T>;

/** An iterable or a stream, or a function that makes one. Its signal aborts when the client leaves. */
export type StreamSource<T> = Items<T> | ((signal: AbortSignal) => Items<T>);

export type Chunk = string | Uint8Array;

export function itemsOf<T>(source: StreamSource<T>, signal: AbortSignal): Items<T> {
  const items = typeof source === 'function' ? source(signal) : source;
  if (items instanceof Readable) {
    // A stream that waits for data would not notice that its reader has gone.
    signal.addEventListener('abort', () => items.destroy(), { once: true });
  }
  return items;
}

/** A response whose body is produced while it is sent, no faster than the client reads it. */
export class StreamedResponse extends Response {
  constructor(
    private readonly source: StreamSource<Chunk>,
    status?: number,
    headers?: HeaderValues,
  ) {
    super('', status, headers);
    if (source instanceof Readable) {
      // An early error would end the process. Reading the stream reports it.
      source.on('error', () => undefined);
    }
  }

  override get isStreamed(): boolean {
    return true;
  }

  /** Rejects when the source fails: with nothing sent if that is before the first chunk, else with the connection cut. */
  override async send(target: ServerResponse): Promise<void> {
    if (!this.hasBody) {
      this.discardSource();
      this.sendHead(target);
      target.end();
      return;
    }
    const signal = signalOf(target);
    if (signal.aborted) {
      return this.discardSource();
    }
    const clientLeft = new Promise<void>((resolve) => signal.addEventListener('abort', () => resolve()));
    try {
      await Promise.race([clientLeft, this.pump(target, signal)]);
    } catch (error) {
      if (target.headersSent) {
        // A clean end would pass off the part as the whole.
        target.destroy();
      }
      throw error;
    }
  }

  override async buffer(): Promise<Buffer> {
    if (!this.hasBody) {
      this.discardSource();
      return Buffer.alloc(0);
    }
    return buffer(Readable.from(itemsOf(this.source, new AbortController().signal)));
  }

  /** The body in chunks, for a reader that does not wait for its end. */
  stream(signal: AbortSignal = new AbortController().signal): Readable {
    return Readable.from(this.hasBody ? itemsOf(this.source, signal) : [], { objectMode: false });
  }

  private async pump(target: ServerResponse, signal: AbortSignal): Promise<void> {
    const writer = new ChunkWriter(target);
    for await (const chunk of itemsOf(this.source, signal)) {
      if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
        throw invalidArgument(`A StreamedResponse sends strings and bytes, and its source gave a ${typeof chunk}.`);
      }
      if (!target.headersSent) {
        this.sendHead(target);
      }
      await writer.write(chunk);
      if (signal.aborted) {
        return;
      }
    }
    if (!target.headersSent) {
      this.sendHead(target);
    }
    target.end();
  }

  private discardSource(): void {
    if (this.source instanceof Readable) {
      this.source.destroy();
    }
  }
}
