import { setTimeout as sleep } from 'node:timers/promises';
import type { Cache } from '../../cache/index.ts';

const LONGEST_POLL_MILLISECONDS = 100;

/** Tells the other processes on a pool which responses are being made. */
export class Leases {
  constructor(
    private readonly pool: Cache,
    private readonly seconds: number,
  ) {}

  /** Runs `work` under the key's lease. If another process has that, it runs when the lease ends, without one. */
  async inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
    const name = `lease ${key}`;
    if (!(await this.pool.add(name, true, this.seconds))) {
      await this.waitFor(name);
      return work();
    }
    try {
      return await work();
    } finally {
      await this.pool.delete(name);
    }
  }

  /** A store that has failed shows no lease, so nobody waits for it. */
  private async waitFor(name: string): Promise<void> {
    const deadline = performance.now() + this.seconds * 1000;
    let pause = 5;
    while (performance.now() < deadline && (await this.pool.fetchMany([name], { fresh: true })).size > 0) {
      await sleep(pause);
      pause = Math.min(pause * 2, LONGEST_POLL_MILLISECONDS);
    }
  }
}
