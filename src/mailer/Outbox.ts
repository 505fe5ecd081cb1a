import { Scope } from '../scope/index.ts';

/** Bounds the wait in a scope that lasts, like a worker's, or that has closed already. */
const LONGEST_WAIT = 10_000;

/** The deliveries that wait for their scope to end, and those that are running. */
export class Outbox {
  private readonly waiting = new Set<() => Promise<void>>();
  private readonly running = new Set<Promise<void>>();
  private readonly byScope = new WeakMap<Scope, Array<() => Promise<void>>>();

  /** Runs a delivery, which must not reject, when the current scope closes. Outside a scope it starts at once. */
  defer(deliver: () => Promise<void>): void {
    const scope = Scope.current;
    if (scope === undefined) {
      void this.track(deliver());
      return;
    }
    let delivery: Promise<void> | undefined;
    const start = (): Promise<void> => {
      clearTimeout(timer);
      this.waiting.delete(start);
      return (delivery ??= this.track(scope.run(deliver)));
    };
    const timer = setTimeout(() => void start(), LONGEST_WAIT);
    this.waiting.add(start);
    this.joinScope(scope, start);
  }

  track(delivery: Promise<void>): Promise<void> {
    this.running.add(delivery);
    return delivery.finally(() => this.running.delete(delivery));
  }

  async flush(): Promise<void> {
    while (this.waiting.size + this.running.size > 0) {
      await Promise.allSettled([...this.running, ...[...this.waiting].map((start) => start())]);
    }
  }

  /** One cleanup for all the mail of a scope, which starts it in the order in which it was written. */
  private joinScope(scope: Scope, start: () => Promise<void>): void {
    const known = this.byScope.get(scope);
    if (known !== undefined) {
      known.push(start);
      return;
    }
    const starts = [start];
    this.byScope.set(scope, starts);
    scope.onClose(() => {
      this.byScope.delete(scope);
      return Promise.all(starts.map((each) => each()));
    });
  }
}
