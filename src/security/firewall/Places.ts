import { RedirectResponse, type Request } from '../../http-foundation/index.ts';
import { decodePath, type RouteArguments, type RouteName, type Router } from '../../routing/index.ts';

/** Reads the options that name a place: a path if it starts with a slash, a whole URL, or else the name of a route. */
export class Places {
  constructor(private readonly router: Router) {}

  isAt(request: Request, place: string): boolean {
    return place[0] === '/' ? decodePath(request.pathInfo) === place : request.attributes.get('_route') === place;
  }

  urlOf(request: Request, place: string): string {
    if (/^https?:\/\//.test(place)) {
      return place;
    }
    return place[0] === '/'
      ? request.basePath + place.replace(/[^!-~]+/g, encodeURI)
      : this.router.generate(place as RouteName, ...([{}] as RouteArguments<RouteName>));
  }

  redirectTo(request: Request, place: string): RedirectResponse {
    return new RedirectResponse(this.urlOf(request, place));
  }
}
