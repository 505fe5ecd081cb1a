import { AsEventListener } from '../../event-dispatcher/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { messageOf } from '../../support/index.ts';
import type { ExceptionEvent } from '../events.ts';
import type { ErrorRenderer } from './ErrorRenderer.ts';
import { problemOf } from './Problem.ts';

/** Logs and answers every error that no other listener has. */
export class ErrorListener {
  constructor(
    private readonly renderer: ErrorRenderer,
    private readonly logger: LoggerInterface,
  ) {}

  @AsEventListener({ priority: -128 })
  async answer(event: ExceptionEvent): Promise<void> {
    const { request, error } = event;
    const { status } = problemOf(error);
    const context = { status, method: request.realMethod, path: request.pathInfo };
    if (status >= 500) {
      this.logger.error(messageOf(error), { ...context, error });
    } else {
      // Clients cause these at will, so they must not be able to fill the production log.
      this.logger.debug(messageOf(error), context);
    }
    event.response = await this.renderer.render(error, request);
  }
}
