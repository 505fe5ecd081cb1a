import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import type { EventDispatcher } from '../../event-dispatcher/index.ts';
import { Request, type RequestOptions, type RequestStack, type Response } from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import { TerminateEvent } from '../events.ts';
import type { HttpKernel, HttpKernelInterface } from '../HttpKernel.ts';

/** Gives each request its scope, and keeps it open until the response is sent and `kernel.terminate` has run. */
export class RequestRunner {
  private running = 0;
  private whenIdle: Array<() => void> = [];

  /** @param kernel The service `http_kernel` with its decorators. */
  constructor(
    private readonly kernel: HttpKernelInterface,
    private readonly errors: HttpKernel,
    private readonly requests: RequestStack,
    private readonly events: EventDispatcher,
    private readonly options: RequestOptions,
    private readonly logger: LoggerInterface,
  ) {}

  /** Answers a request in memory. */
  handle(request: Request): Promise<Response> {
    return runInScope(() =>
      this.requests.run(request, async () => {
        const response = await this.kernel.handle(request);
        await this.events.dispatch(new TerminateEvent(request, response));
        return response;
      }),
    );
  }

  /** Answers a request of Node's, or the error that middleware met in it. Nothing is thrown. */
  serve(message: IncomingMessage, target: ServerResponse, failure?: { error: unknown }): void {
    const request = Request.fromNode(message, target, this.options);
    const scope = new Scope();
    void scope.run(() => this.requests.run(request, () => this.exchange(request, target, scope, failure)));
  }

  /** Settles when no request, and no terminate listener, is running. */
  idle(): Promise<void> {
    return this.running === 0 ? Promise.resolve() : new Promise((resolve) => this.whenIdle.push(resolve));
  }

  private async exchange(
    request: Request,
    target: ServerResponse,
    scope: Scope,
    failure?: { error: unknown },
  ): Promise<void> {
    this.running++;
    try {
      let response: Response;
      try {
        response = await (failure === undefined ? this.kernel.handle(request) : Promise.reject(failure.error));
        await response.send(target);
      } catch (error) {
        if (target.headersSent) {
          throw error;
        }
        response = (await this.errors.handleError(request, error)).prepare(request);
        await response.send(target);
      }
      if (this.events.hasListeners(TerminateEvent)) {
        await finished(target).catch(() => {});
        await this.events.dispatch(new TerminateEvent(request, response));
      }
    } catch (error) {
      this.giveUp(request, target, error);
    }
    try {
      await scope.close();
    } catch (error) {
      this.giveUp(request, target, error);
    }
    if (--this.running === 0 && this.whenIdle.length > 0) {
      this.whenIdle.splice(0).forEach((resolve) => resolve());
    }
  }

  private giveUp(request: Request, target: ServerResponse, error: unknown): void {
    this.logger.error('An error occurred that no error page can report.', {
      method: request.realMethod,
      path: request.pathInfo,
      error,
    });
    if (!target.headersSent) {
      target.writeHead(500, { 'content-type': 'text/plain' }).end('500 Internal Server Error\n');
    } else if (!target.writableEnded) {
      // Ending it would pass half a body off as a whole one.
      target.destroy();
    }
  }
}
