/** Lets a limited number of holders in, in the order in which they came. Nobody waits for ever. */
export class Semaphore {
  private readonly waiting = new Set<() => void>();

  constructor(private free = 1) {}

  /** Undefined when a place was free, and otherwise a promise of one. */
  acquire(seconds: number, timedOut: () => Error): Promise<void> | undefined {
    if (this.free > 0) {
      this.free--;
      return undefined;
    }
    return new Promise((resolve, reject) => {
      const admit = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(() => {
        this.waiting.delete(admit);
        reject(timedOut());
      }, seconds * 1000);
      this.waiting.add(admit);
    });
  }

  release(): void {
    const [admit] = this.waiting;
    if (admit === undefined) {
      this.free++;
    } else {
      this.waiting.delete(admit);
      admit();
    }
  }
}
