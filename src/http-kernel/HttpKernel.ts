import type { EventDispatcher } from '../event-dispatcher/index.ts';
import { type Request, type RequestStack, Response } from '../http-foundation/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { Action } from './controller/Action.ts';
import type { ControllerResolver } from './controller/ControllerResolver.ts';
import {
  ControllerArgumentsEvent,
  ControllerEvent,
  ExceptionEvent,
  FinishRequestEvent,
  RequestEvent,
  ResponseEvent,
  ViewEvent,
} from './events.ts';
import { KernelError } from './KernelError.ts';
import { runSteps, type Steps } from './runSteps.ts';

const MAX_SUB_REQUEST_DEPTH = 32;

/** Turns a request into a response. Decorate the service `http_kernel` to wrap every request. */
export interface HttpKernelInterface {
  /**
   * Answers a request from a client, in the current scope. An error becomes an error response.
   * It gives a promise only when it has to wait.
   */
  handle(request: Request): MaybePromise<Response>;
}

function responseOf({ response, action, result }: ViewEvent): Response {
  if (response !== undefined) {
    return response;
  }
  const advice = result === undefined ? 'Is a "return" missing?' : 'Wrap it: new Response(text) or this.json(value).';
  const returned = result === undefined ? 'nothing' : `a ${typeof result}`;
  const message = `${action.name} returned ${returned}, but must return a Response, or an object or array for JSON. ${advice}`;
  throw new KernelError('invalid_controller', message, { location: action.location });
}

/** The life of a request. Everything else is done by listeners. */
export class HttpKernel implements HttpKernelInterface {
  private readonly depths = new WeakMap<Request, number>();

  constructor(
    private readonly events: EventDispatcher,
    private readonly controllers: ControllerResolver,
    private readonly requests: RequestStack,
  ) {}

  handle(request: Request): MaybePromise<Response> {
    const steps = this.respond(request, true);
    return this.requests.current === request ? runSteps(steps) : this.requests.run(request, () => runSteps(steps));
  }

  /** Answers a request that is made during another. An error is thrown on to the caller. */
  async handleSubRequest(request: Request): Promise<Response> {
    const depth = (this.depths.get(this.requests.current ?? request) ?? 0) + 1;
    if (depth > MAX_SUB_REQUEST_DEPTH) {
      const target = String(request.attributes.get('_controller') ?? request.pathInfo);
      throw new KernelError(
        'invalid_controller',
        `Sub-requests are nested more than ${MAX_SUB_REQUEST_DEPTH} deep at ${target}. Does it forward to, or render, itself?`,
      );
    }
    this.depths.set(request, depth);
    return this.requests.run(request, () => runSteps(this.respond(request, false)));
  }

  /** Answers an error that occurred before the kernel got the request, or while its response was being sent. */
  async handleError(request: Request, error: unknown): Promise<Response> {
    const event = await this.events.dispatch(new ExceptionEvent(request, true, error));
    if (event.response === undefined) {
      throw event.error;
    }
    return event.response;
  }

  private *respond(request: Request, isMain: boolean): Steps<Response> {
    const { events, controllers } = this;
    let action: Action | undefined;
    try {
      yield request.prepare();
      let { response }: RequestEvent = yield events.dispatch(new RequestEvent(request, isMain));
      if (response === undefined) {
        action = (yield controllers.actionFor(request.attributes.get('_controller'))) as Action;
        const { controller }: ControllerEvent = yield events.dispatch(new ControllerEvent(request, isMain, action));
        action = controller === undefined ? action : ((yield controllers.actionFor(controller)) as Action);
        const found = new ControllerArgumentsEvent(request, isMain, action, yield action.resolveArguments(request));
        yield events.dispatch(found);
        const result: unknown = yield action.call(found.arguments);
        response =
          result instanceof Response
            ? result
            : responseOf(yield events.dispatch(new ViewEvent(request, isMain, action, found.arguments, result)));
      }
      const answered: ResponseEvent = yield events.dispatch(new ResponseEvent(request, isMain, response, action));
      return answered.response.prepare(request);
    } catch (error) {
      if (!isMain) {
        throw error;
      }
      return yield this.respondToError(request, error, action);
    } finally {
      yield events.dispatch(new FinishRequestEvent(request, isMain));
    }
  }

  private async respondToError(request: Request, error: unknown, action: Action | undefined): Promise<Response> {
    const response = await this.handleError(request, error);
    try {
      return (await this.events.dispatch(new ResponseEvent(request, true, response, action))).response.prepare(request);
    } catch (second) {
      // A response listener that always fails must not leave the client without an answer.
      return (await this.handleError(request, second)).prepare(request);
    }
  }
}
