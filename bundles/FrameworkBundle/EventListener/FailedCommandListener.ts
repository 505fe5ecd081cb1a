import type { ConsoleErrorEvent, ConsoleTerminateEvent } from 'partita/console';
import { AsEventListener } from 'partita/event-dispatcher';
import type { LoggerInterface } from 'partita/logger';
import { Scoped } from 'partita/scope';

/** Success, skipped by a listener, and cancelled at a question. */
const NO_FAILURES = new Set([0, 113, 130]);

/** Logs commands that fail, since nobody reads the output of a cron job. Their input may hold secrets, and is left out. */
export class FailedCommandListener {
  private readonly failures = new Scoped<ConsoleErrorEvent[]>('The failure of the command', { create: () => [] });

  constructor(private readonly logger: LoggerInterface) {}

  @AsEventListener({ priority: 1024 })
  remember(event: ConsoleErrorEvent): void {
    this.failures.get().push(event);
  }

  @AsEventListener({ priority: -1024 })
  log({ command, exitCode }: ConsoleTerminateEvent): void {
    if (!NO_FAILURES.has(exitCode)) {
      this.logger.error(`The command ${command} failed.`, { command, exitCode, error: this.failures.get()[0]?.error });
    }
  }
}
