import type { ServerResponse } from 'node:http';

/** Writes chunks with back-pressure. */
export class ChunkWriter {
  private resume: (() => void) | undefined;
  private isFlushDue = false;

  /** @param target `compression` adds `flush`, and holds chunks back until that is called. */
  constructor(private readonly target: ServerResponse & { flush?: () => void }) {
    // One lasting listener: `compression` reroutes "drain" listeners to its own stream.
    target.on('drain', () => this.resume?.());
    target.once('close', () => this.resume?.());
  }

  /** Gives a promise when the client must catch up first. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    const { target } = this;
    if (target.destroyed) {
      return undefined;
    }
    const hasRoom = target.write(chunk);
    this.flushWhenIdle();
    return hasRoom ? undefined : new Promise((resolve) => (this.resume = resolve));
  }

  private flushWhenIdle(): void {
    if (this.target.flush === undefined || this.isFlushDue) {
      return;
    }
    this.isFlushDue = true;
    setImmediate(() => {
      this.isFlushDue = false;
      if (!this.target.destroyed) {
        this.target.flush?.();
      }
    });
  }
}
