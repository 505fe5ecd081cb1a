import { hash } from 'node:crypto';
import type { SessionStoreInterface } from '../../http-foundation/index.ts';

const SWEEP_MILLISECONDS = 3_600_000;

/** The remember-me cookies that a logout has ended. Each is kept for as long as a cookie can live. */
export class RevokedCookies {
  private readonly lifetime: number;
  private sweptAt = 0;

  constructor(
    private readonly store: SessionStoreInterface,
    /** Those of the firewalls' cookies, in seconds. */
    lifetimes: readonly number[],
    /** False for a store that holds sessions too, which a sweep with this lifetime could end. */
    private readonly ownsStore: boolean,
  ) {
    this.lifetime = Math.max(...lifetimes);
  }

  async has(cookie: string): Promise<boolean> {
    return (await this.store.read(hash('sha256', cookie), this.lifetime)) !== undefined;
  }

  async add(cookie: string): Promise<void> {
    try {
      await this.store.create(hash('sha256', cookie), '{"version":1}', this.lifetime);
    } catch (error) {
      // A second click on "Log out" may have been first.
      if (!(await this.has(cookie))) {
        throw error;
      }
    }
    if (this.ownsStore && Date.now() - this.sweptAt > SWEEP_MILLISECONDS) {
      this.sweptAt = Date.now();
      await this.store.collectGarbage?.(this.lifetime);
    }
  }
}
