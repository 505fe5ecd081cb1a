import type { Cache } from 'partita/cache';
import type { HealthCheckInterface } from 'partita/http-kernel';

/** Whether a pool's store answers. */
export class CacheCheck implements HealthCheckInterface {
  constructor(private readonly pool: Cache) {}

  async check(): Promise<void> {
    // A write goes to the last store of a chain, where a read could end at a copy.
    await this.pool.strict.delete('partita.health');
  }
}
