import { AsEventListener } from 'partita/event-dispatcher';
import { ABANDONED, Response } from 'partita/http-foundation';
import type { ExceptionEvent } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';

const MAX_CAUSES = 8;

function findAbort(error: unknown): DOMException | undefined {
  for (let depth = 0, cause = error; depth < MAX_CAUSES && cause instanceof Error; depth++, cause = cause.cause) {
    if (cause instanceof DOMException) {
      return cause;
    }
  }
  return undefined;
}

/** Work that stops because `request.signal` told it to has not failed, so it gets no error page and no alarm. */
export class AbortListener {
  constructor(private readonly logger: LoggerInterface) {}

  @AsEventListener({ priority: -120 })
  dismiss(event: ExceptionEvent): void {
    const { request } = event;
    const abort = findAbort(event.error);
    if (abort !== undefined && abort === request.signal.reason) {
      this.logger.debug(abort.message, { method: request.realMethod, path: request.pathInfo });
      event.response = new Response('', ABANDONED);
    }
  }
}
