import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';

/** How long requests are handled before their responses are written. One that is running then is not interrupted. */
const SLICE_MILLISECONDS = 1;

/**
 * Orders the requests that arrive in one turn of the event loop: all are read, then handled, then written.
 * A system call leaves the processor's caches cold, so code that never runs between two of them is much faster.
 */
export class Batch {
  private waiting = 0;
  private gate: PromiseWithResolvers<void> | undefined = undefined;
  private deadline = 0;

  /** Calls `handle` when this turn's input is read. It keeps the caller's async context. */
  add(handle: () => void): void {
    this.waiting++;
    setImmediate(() => {
      if (this.gate !== undefined && this.isDue) {
        this.release();
        queueMicrotask(() => this.run(handle));
      } else {
        this.run(handle);
      }
    });
  }

  /** What a finished response waits for before it is written. A lone or a slow request waits for nothing. */
  hold(): Promise<void> | undefined {
    if (!this.isDue) {
      return (this.gate ??= Promise.withResolvers()).promise;
    }
    const earlier = this.gate?.promise;
    this.release();
    return earlier;
  }

  private run(handle: () => void): void {
    if (--this.waiting > 0 && this.gate === undefined) {
      this.deadline = performance.now() + SLICE_MILLISECONDS;
    }
    try {
      handle();
    } finally {
      if (this.waiting === 0) {
        this.release();
      }
    }
  }

  private get isDue(): boolean {
    return this.waiting === 0 || performance.now() >= this.deadline;
  }

  private release(): void {
    this.gate?.resolve();
    this.gate = undefined;
  }
}
