import type { OutputStream } from '../Terminal.ts';

/** A stream that may be closed by its reader at any time, as `head` does. */
export class Channel {
  /** Why writing failed, unless the reader just went away. */
  failure: Error | undefined;
  closed = false;
  private readonly onError = (error?: NodeJS.ErrnoException | null): void => {
    if (error && !this.closed) {
      this.closed = true;
      this.failure = error.code === 'EPIPE' || error.code === 'ECONNRESET' ? undefined : error;
      this.hooks.onClosed?.();
    }
  };

  constructor(
    readonly stream: OutputStream,
    private readonly hooks: { beforeWrite(): void; onClosed?(): void },
  ) {
    stream.on('error', this.onError);
  }

  write(data: string | Uint8Array): void {
    if (!this.closed) {
      if (this.stream.isTTY) {
        this.hooks.beforeWrite();
      }
      this.stream.write(data, this.onError);
      this.onError(this.stream.errored);
    }
  }

  /** Resolves once everything written so far has left the process. */
  async flush(): Promise<void> {
    if (!this.closed) {
      await new Promise((resolve) => this.stream.write('', resolve));
    }
  }

  async release(): Promise<void> {
    await this.flush();
    // A stream that failed emits its error later, and again on each write.
    if (!this.closed) {
      this.stream.off('error', this.onError);
    }
  }
}
