import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import type { EventDispatcher } from '../../event-dispatcher/index.ts';
import {
  HttpError,
  Request,
  type RequestOptions,
  type RequestStack,
  Response,
  stampHead,
  StreamedResponse,
} from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import { TerminateEvent } from '../events.ts';
import type { HttpKernel, HttpKernelInterface } from '../HttpKernel.ts';
import { runSteps, type Steps } from '../runSteps.ts';
import { Batch } from './Batch.ts';
import { closeWithConnection } from './closeWithConnection.ts';
import { type Watch, Watchdog } from './Watchdog.ts';

export interface RunnerSettings {
  /** The header that carries the request's id; null for none. */
  readonly idHeader: string | null;
  /** Seconds in which a response must begin; 0 for no limit. */
  readonly timeout: number;
}

/** One request of a client, on its way through the kernel. */
interface Job {
  readonly request: Request;
  readonly target: ServerResponse;
  readonly scope: Scope;
  readonly failure: { error: unknown } | undefined;
  watch: Watch | undefined;
  /** The answer that the client got when the time ran out. */
  substitute: Promise<Response | undefined> | undefined;
}

const ACCEPTABLE_ID = /^[\w.:;=+/@-]{1,128}$/;

/** Closes the stream of a response that nobody will read. */
function discard(response: Response): void {
  if (response instanceof StreamedResponse) {
    const reading = new AbortController();
    response.stream(reading.signal);
    reading.abort();
  }
}

/** Gives each request its scope, and keeps it open until the response is sent and `kernel.terminate` has run. */
export class RequestRunner {
  private readonly idHeader: string | undefined;
  private readonly watchdog: Watchdog | undefined;
  private readonly batch = new Batch();
  private readonly whenIdle: Array<() => void> = [];
  private count = 0;

  /** @param kernel The service `http_kernel` with its decorators. */
  constructor(
    private readonly kernel: HttpKernelInterface,
    private readonly errors: HttpKernel,
    private readonly requests: RequestStack,
    private readonly events: EventDispatcher,
    private readonly options: RequestOptions,
    private readonly logger: LoggerInterface,
    settings: RunnerSettings,
  ) {
    this.idHeader = settings.idHeader?.toLowerCase();
    this.watchdog = settings.timeout > 0 ? new Watchdog(settings.timeout) : undefined;
  }

  /** How many requests, with their terminate listeners, have not finished. */
  get running(): number {
    return this.count;
  }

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
    this.count++;
    if (target.socket === null && !target.writableEnded) {
      closeWithConnection(target, message.socket);
    }
    this.batch.add(() => this.start(message, target, failure));
  }

  /** Settles when no request, and no terminate listener, is running. */
  idle(): Promise<void> {
    return this.count === 0 ? Promise.resolve() : new Promise((resolve) => this.whenIdle.push(resolve));
  }

  private start(message: IncomingMessage, target: ServerResponse, failure: Job['failure']): void {
    const request = Request.fromNode(message, target, this.options);
    if (this.idHeader !== undefined && !target.headersSent) {
      const given = message.headers[this.idHeader];
      if (typeof given === 'string' && request.isFromTrustedProxy && ACCEPTABLE_ID.test(given)) {
        request.exchange.id = given;
      }
      stampHead(target, this.idHeader, request.id);
    }
    const scope = new Scope();
    const job: Job = { request, target, scope, failure, watch: undefined, substitute: undefined };
    job.watch = this.watchdog?.start(message, () => {
      job.substitute = this.requests.runIn(scope, request, () => this.timeOut(job));
    });
    void this.requests.runIn(scope, request, () => runSteps(this.exchange(job)));
  }

  private *exchange(job: Job): Steps<void> {
    const { request, target, failure } = job;
    try {
      let response: Response | undefined;
      try {
        const answer = failure === undefined ? this.kernel.handle(request) : Promise.reject<Response>(failure.error);
        response = (yield answer) as Response;
        this.stopClock(job);
        if (job.substitute !== undefined) {
          discard(response);
          response = (yield job.substitute) as Response | undefined;
        } else if (response.send === Response.prototype.send) {
          // The head is fixed before the wait, since one response object may be answering several requests.
          const body = response.begin(target);
          yield this.batch.hold();
          target.end(body);
        } else {
          yield response.send(target);
        }
      } catch (error) {
        this.stopClock(job);
        yield job.substitute;
        response = (yield this.sendError(job, error)) as Response;
      }
      if (response !== undefined && this.events.hasListeners(TerminateEvent)) {
        yield finished(target).catch(() => {});
        yield this.events.dispatch(new TerminateEvent(request, response));
      }
    } catch (error) {
      this.giveUp(job, error);
    }
    try {
      yield job.scope.close();
    } catch (error) {
      this.giveUp(job, error);
    }
    if (--this.count === 0 && this.whenIdle.length > 0) {
      this.whenIdle.splice(0).forEach((resolve) => resolve());
    }
  }

  private stopClock({ watch }: Job): void {
    if (watch !== undefined) {
      this.watchdog!.stop(watch);
    }
  }

  /** Answers in the application's place. Its work cannot be stopped from outside, so its scope stays open. */
  private async timeOut(job: Job): Promise<Response | undefined> {
    const message = `No response began within ${this.watchdog!.seconds} s (framework.server.request_timeout).`;
    job.request.exchange.abort(new DOMException(message, 'TimeoutError'));
    try {
      // A handler that writes to Node's response itself has begun one.
      return job.target.headersSent ? undefined : await this.sendError(job, new HttpError(503, message));
    } catch (error) {
      this.giveUp(job, error);
      return undefined;
    }
  }

  private async sendError({ request, target }: Job, error: unknown): Promise<Response> {
    if (target.headersSent) {
      throw error;
    }
    const response = (await this.errors.handleError(request, error)).prepare(request);
    await response.send(target);
    return response;
  }

  private giveUp({ request, target }: Job, error: unknown): void {
    this.logger.error('An error occurred that no error page can report.', {
      method: request.realMethod,
      path: request.pathInfo,
      error,
    });
    if (!target.headersSent) {
      void new Response('500 Internal Server Error\n', 500, { 'content-type': 'text/plain' }).send(target);
    } else if (!target.writableEnded) {
      // Ending it would pass half a body off as a whole one.
      target.destroy();
    }
  }
}
