import type { HealthCheckInterface } from 'partita/http-kernel';
import type { Connection } from 'partita/orm';

/** Whether a database answers. */
export class ConnectionCheck implements HealthCheckInterface {
  constructor(private readonly connection: Connection) {}

  async check(): Promise<void> {
    await this.connection.fetchValue('SELECT 1');
  }
}
