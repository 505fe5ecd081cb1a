import { GoneHttpError, NotFoundHttpError, RedirectResponse, type Request } from 'partita/http-foundation';
import { KernelError } from 'partita/http-kernel';
import type { Router, UrlParameters } from 'partita/routing';

const OWN_OPTIONS = ['route', 'path', 'permanent', 'keepQueryParams', 'keepRequestMethod', 'ignoreAttributes'];

/** Serves a route that has a `route` or a `path` to redirect to. */
export class RedirectController {
  constructor(private readonly router: Router) {}

  invoke(
    request: Request,
    route?: string,
    path?: string,
    permanent = false,
    keepQueryParams?: boolean,
    keepRequestMethod = false,
    ignoreAttributes: boolean | string[] = false,
  ): RedirectResponse {
    if ((route === undefined) === (path === undefined)) {
      const name = request.attributes.get<string>('_route');
      throw new KernelError(
        'invalid_controller',
        `The route "${name}" redirects, so it needs one of the defaults "route" and "path".`,
      );
    }
    if (route === '' || path === '') {
      throw permanent ? new GoneHttpError() : new NotFoundHttpError();
    }
    const status = keepRequestMethod ? (permanent ? 308 : 307) : permanent ? 301 : 302;
    const url =
      path === undefined
        ? this.urlOf(route!, {
            ...(keepQueryParams ? request.query.all() : {}),
            ...parametersOf(request, ignoreAttributes),
          })
        : withQuery(
            /^\/(?!\/)/.test(path) ? request.basePath + path : path,
            keepQueryParams === false ? '' : request.rawQueryString,
          );
    return new RedirectResponse(url, status);
  }

  private urlOf(route: string, parameters: UrlParameters): string {
    return (this.router.generate as (name: string, parameters: UrlParameters) => string).call(
      this.router,
      route,
      parameters,
    );
  }
}

/** The placeholders and defaults of the matched route, which the target gets too. */
function parametersOf({ attributes }: Request, ignored: boolean | string[]): UrlParameters {
  const isKept = ([name]: [string, unknown]): boolean =>
    ignored !== true &&
    !OWN_OPTIONS.includes(name) &&
    (!name.startsWith('_') || name === '_locale' || name === '_format') &&
    !(ignored || []).includes(name);
  return Object.fromEntries(Object.entries(attributes.all()).filter(isKept));
}

function withQuery(url: string, query: string): string {
  return query === '' ? url : url.replace(/(?=#)|$/, () => `${url.includes('?') ? '&' : '?'}${query}`);
}
