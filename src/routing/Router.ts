import type { Request } from '../http-foundation/index.ts';
import { UrlGenerator } from './generator/UrlGenerator.ts';
import { hasStrayPercent } from './matcher/decodePath.ts';
import type { RouteMatch } from './matcher/RouteMatch.ts';
import { type MatchObserver, UrlMatcher } from './matcher/UrlMatcher.ts';
import { type Origin, parseOrigin, type Ports } from './Origin.ts';
import type { RouteAlias, RouteInfo, RouteTable } from './RouteTable.ts';
import type { RouteArguments, RouteName, UrlParameters, UrlType } from './RouteTypes.ts';

export interface RouterOptions {
  /** A `RequestStack`. URLs take their scheme, host, base path and locale from its current request. */
  requestStack?: { readonly current: Origin | undefined } | undefined;
  /** The URL of the application, for URLs that are made outside a request. The default is `http://localhost`. */
  defaultUri?: string | null | undefined;
  /** The locale of URLs that are made outside a request, or for a locale that a route lacks. */
  defaultLocale?: string | undefined;
  /** The port of `http` URLs that are made during an `https` request. */
  httpPort?: number | undefined;
  /** The port of `https` URLs that are made during an `http` request. */
  httpsPort?: number | undefined;
  /** Makes a path malformed if it has a `%` that starts no escape. By default, that `%` is read as itself. */
  strictEncoding?: boolean | undefined;
}

/** Matches requests to routes, and makes URLs from routes. */
export class Router {
  private readonly defaultOrigin: Origin;
  private readonly ports: Ports;
  private matcher: UrlMatcher | undefined;
  private generatorInstance: UrlGenerator | undefined;

  constructor(
    private readonly table: RouteTable,
    private readonly options: RouterOptions = {},
  ) {
    this.defaultOrigin = parseOrigin(options.defaultUri || 'http://localhost');
    const { scheme, port } = this.defaultOrigin;
    const ports: Ports = { [scheme]: port };
    this.ports = { http: options.httpPort ?? ports.http, https: options.httpsPort ?? ports.https };
  }

  /** All routes, in the order in which they are tried. */
  get routes(): readonly RouteInfo[] {
    return this.table.routes;
  }

  get aliases(): readonly RouteAlias[] {
    return this.table.aliases;
  }

  /** Whether a route or an alias has that name. */
  has(name: string): boolean {
    return this.generator.has(name);
  }

  /** Finds the first route that fits a request. `observe` is told of each route that is tried, for debugging. */
  match(request: Request, observe?: MatchObserver): RouteMatch {
    if (this.options.strictEncoding && hasStrayPercent(request.pathInfo)) {
      return { kind: 'malformed' };
    }
    return (this.matcher ??= new UrlMatcher(this.table.routes, this.ports)).match(request, observe);
  }

  /** The URL of a route. It is a path unless `type`, the route's host or the route's scheme calls for more. */
  generate<Name extends RouteName>(name: Name, ...rest: RouteArguments<Name>): string;
  generate(name: string, parameters?: UrlParameters | null, type: UrlType = 'path'): string {
    const origin = this.options.requestStack?.current ?? this.defaultOrigin;
    return this.generator.generate(name, parameters ?? {}, type, origin);
  }

  private get generator(): UrlGenerator {
    return (this.generatorInstance ??= new UrlGenerator(this.table, this.ports, this.options.defaultLocale));
  }
}
