import { Event } from '../event-dispatcher/index.ts';
import type { Request, Response } from '../http-foundation/index.ts';
import type { Action } from './controller/Action.ts';

abstract class KernelEvent extends Event {
  constructor(
    readonly request: Request,
    readonly isMainRequest: boolean,
  ) {
    super();
  }
}

abstract class AnswerableEvent extends KernelEvent {
  private answer: Response | undefined = undefined;

  /** Setting it skips the remaining listeners. */
  get response(): Response | undefined {
    return this.answer;
  }

  set response(response: Response) {
    this.answer = response;
    this.stopPropagation();
  }
}

/** A request has arrived. A listener that sets `response` skips the controller. */
export class RequestEvent extends AnswerableEvent {
  static override readonly eventName = 'kernel.request';
}

/** The controller is known. A listener can read its decorators through `action`, or replace `controller`. */
export class ControllerEvent extends KernelEvent {
  static override readonly eventName = 'kernel.controller';
  /** Replaces the action: the name of another, or a function that gets the request. */
  controller: string | ((request: Request) => unknown) | undefined = undefined;

  /** @internal */
  constructor(
    request: Request,
    isMainRequest: boolean,
    readonly action: Action,
  ) {
    super(request, isMainRequest);
  }
}

/** The controller's arguments are known, and a listener can still change them. */
export class ControllerArgumentsEvent extends KernelEvent {
  static override readonly eventName = 'kernel.controller_arguments';
  arguments: unknown[];

  /** @internal */
  constructor(
    request: Request,
    isMainRequest: boolean,
    readonly action: Action,
    values: unknown[],
  ) {
    super(request, isMainRequest);
    this.arguments = values;
  }

  /** The arguments by the names of their parameters. */
  get namedArguments(): Record<string, unknown> {
    return Object.fromEntries(this.action.parameterNames.map((name, position) => [name, this.arguments[position]]));
  }
}

/** The controller returned something other than a response. */
export class ViewEvent extends AnswerableEvent {
  static override readonly eventName = 'kernel.view';

  /** @internal */
  constructor(
    request: Request,
    isMainRequest: boolean,
    readonly action: Action,
    readonly values: readonly unknown[],
    public result: unknown,
  ) {
    super(request, isMainRequest);
  }
}

/** Handling a request threw. A listener can answer it, or replace `error`. */
export class ExceptionEvent extends AnswerableEvent {
  static override readonly eventName = 'kernel.exception';

  constructor(
    request: Request,
    isMainRequest: boolean,
    public error: unknown,
  ) {
    super(request, isMainRequest);
  }
}

/** There is a response, which a listener can change or replace. */
export class ResponseEvent extends KernelEvent {
  static override readonly eventName = 'kernel.response';

  constructor(
    request: Request,
    isMainRequest: boolean,
    public response: Response,
    /** The action that ran or was about to, if the request got that far. */
    readonly action?: Action,
  ) {
    super(request, isMainRequest);
  }
}

/** A request or a sub-request is done, whether or not it failed. */
export class FinishRequestEvent extends KernelEvent {
  static override readonly eventName = 'kernel.finish_request';
}

/** The response has been sent. The request's scope is still open. */
export class TerminateEvent extends KernelEvent {
  static override readonly eventName = 'kernel.terminate';

  constructor(
    request: Request,
    readonly response: Response,
  ) {
    super(request, true);
  }
}

declare module '../event-dispatcher/index.ts' {
  interface EventMap {
    'kernel.request': RequestEvent;
    'kernel.controller': ControllerEvent;
    'kernel.controller_arguments': ControllerArgumentsEvent;
    'kernel.view': ViewEvent;
    'kernel.exception': ExceptionEvent;
    'kernel.response': ResponseEvent;
    'kernel.finish_request': FinishRequestEvent;
    'kernel.terminate': TerminateEvent;
  }
}
