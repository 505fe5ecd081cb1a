import type { RequestStack } from 'partita/http-foundation';
import type { LogProcessorInterface, LogRecord } from 'partita/logger';

/** Adds `request_id` to each record that is written for a request. */
export class RequestIdProcessor implements LogProcessorInterface {
  constructor(private readonly requests: RequestStack) {}

  process({ extra }: LogRecord): void {
    const { main } = this.requests;
    if (main !== undefined) {
      extra.request_id = main.id;
    }
  }
}
