import { setTimeout as sleep } from 'node:timers/promises';
import type { LoggerInterface } from 'partita/logger';
import { Scope } from 'partita/scope';

/** Hides work that depends on whether an address has an account, by answering after the same time whatever it does. */
export class FixedTime {
  constructor(
    private readonly logger: LoggerInterface,
    private readonly responseTime: number,
    private readonly debug: boolean,
  ) {}

  /**
   * Slower work goes on after the response. A failure is only logged, since an error page would tell which way the work
   * took. In debug mode the work is awaited, and its error thrown.
   */
  async run(work: () => Promise<void>): Promise<void> {
    return this.runAfter(async () => undefined, work);
  }

  /** Like `run`, but first does what the answer promises. That is awaited however long it takes, and its error thrown. */
  async runAfter<T>(promised: () => Promise<T>, work: (result: T) => Promise<void>): Promise<void> {
    const elapsed = sleep(this.responseTime);
    const result = await promised();
    if (this.debug) {
      await work(result);
    } else {
      const done = work(result).catch((error: unknown) =>
        this.logger.error('A request for an account mail failed.', { error }),
      );
      const scope = Scope.current;
      // Cleanups run in reverse, so this one comes last, to run before those of the services that the work has used.
      await elapsed;
      scope?.onClose(() => done);
    }
    await elapsed;
  }
}
