import type { SessionStoreInterface } from 'partita/http-foundation';
import type { HealthCheckInterface } from 'partita/http-kernel';

/** Whether the session store answers. */
export class SessionCheck implements HealthCheckInterface {
  constructor(private readonly store: SessionStoreInterface) {}

  async check(): Promise<void> {
    await this.store.read('0'.repeat(64), 1);
  }
}
