import { LRUCache } from 'lru-cache';

/** How the request that others waited for ended. */
export type Outcome = 'stored' | 'unstored' | 'failed' | 'abandoned';

const PASS_MILLISECONDS = 120_000;

/** The requests that are at the application, and the keys for which waiting has proved to be of no use. */
export class Flights {
  private readonly running = new Map<string, Promise<Outcome>>();
  private readonly passed = new LRUCache<string, true>({ max: 10_000, ttl: PASS_MILLISECONDS });
  private readonly reusable = new LRUCache<string, true>({ max: 10_000 });

  constructor(private readonly maxWaitSeconds: number) {}

  /** Whether the last response for the key could not be stored. */
  isPassed(key: string): boolean {
    return this.passed.has(key);
  }

  /** Whether this process has seen a response of the URL that can answer other requests as it is. */
  isReusable(urlKey: string): boolean {
    return this.reusable.has(urlKey);
  }

  noteReusable(urlKey: string): void {
    this.reusable.set(urlKey, true);
  }

  /** Settles when the request that is running for the key ends, or has taken too long. */
  find(key: string): Promise<Outcome> | undefined {
    return this.running.get(key);
  }

  /** Makes others wait for the caller, unless they wait for somebody already. Gives the function that ends it. */
  begin(key: string): (outcome: Outcome) => void {
    if (this.running.has(key) || this.isPassed(key)) {
      return () => {};
    }
    const { promise, resolve } = Promise.withResolvers<Outcome>();
    const end = (outcome: Outcome): void => {
      clearTimeout(timer);
      if (this.running.get(key) === promise) {
        this.running.delete(key);
      }
      resolve(outcome);
    };
    const timer = setTimeout(end, this.maxWaitSeconds * 1000, 'unstored').unref();
    this.running.set(key, promise);
    return end;
  }

  note(key: string, isStorable: boolean): void {
    if (isStorable) {
      this.passed.delete(key);
    } else {
      this.passed.set(key, true);
    }
  }
}
