import { type Scope, Scoped } from '../../scope/index.ts';
import { HttpFoundationError } from '../errors/HttpFoundationError.ts';
import type { Session } from '../session/Session.ts';
import type { Request } from './Request.ts';

interface Entry {
  readonly request: Request;
  readonly parent: Entry | undefined;
  readonly main: Request;
}

/** Gives a service the request that the calling code runs for. Concurrent requests never see each other. */
export class RequestStack {
  private readonly top = new Scoped<Entry>('The current request');

  /** The request being handled, which may be a sub-request. Undefined outside a request. */
  get current(): Request | undefined {
    return this.top.peek()?.request;
  }

  /** The request that came from the client. */
  get main(): Request | undefined {
    return this.top.peek()?.main;
  }

  /** The request that started the current sub-request. */
  get parent(): Request | undefined {
    return this.top.peek()?.parent?.request;
  }

  /** The session of the client's request. Throws outside a request. */
  get session(): Session {
    const { main } = this;
    if (main === undefined) {
      throw new HttpFoundationError(
        'no_request',
        'There is no session outside a request. Check requestStack.current first.',
      );
    }
    return main.session;
  }

  /** Makes `request` the current one for `work` and all that it starts. A scope must be open. */
  run<T>(request: Request, work: () => T): T {
    const parent = this.top.peek();
    return this.top.run({ request, parent, main: parent?.main ?? request }, work);
  }

  /** @internal Enters a scope with `request` as its main request. */
  runIn<T>(scope: Scope, request: Request, work: () => T): T {
    return this.top.runIn(scope, { request, parent: undefined, main: request }, work);
  }
}
