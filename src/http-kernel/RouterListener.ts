import { AsEventListener } from '../event-dispatcher/index.ts';
import {
  BadRequestHttpError,
  MethodNotAllowedHttpError,
  NotFoundHttpError,
  RedirectResponse,
} from '../http-foundation/index.ts';
import type { Router } from '../routing/index.ts';
import type { RequestEvent } from './events.ts';

/** Puts the matching route's parameters into the request's attributes. */
export class RouterListener {
  constructor(private readonly router: Router) {}

  @AsEventListener({ priority: 32 })
  route(event: RequestEvent): void {
    const { request } = event;
    if (request.attributes.has('_controller')) {
      return;
    }
    const match = this.router.match(request);
    switch (match.kind) {
      case 'found':
        request.attributes.add(match.parameters);
        return;
      case 'redirect':
        event.response = new RedirectResponse(match.url, request.isMethodCacheable ? 301 : 308);
        return;
      case 'method_not_allowed':
        throw new MethodNotAllowedHttpError(
          match.allowed,
          `${request.method} is not allowed here. Use ${match.allowed.join(' or ')}.`,
        );
      case 'malformed':
        throw new BadRequestHttpError('The percent-encoding of the path is malformed. Write a percent sign as %25.');
      case 'not_found':
        throw new NotFoundHttpError(`No route matches ${request.method} ${request.pathInfo}.`);
    }
  }
}
