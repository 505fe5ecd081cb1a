import type { Request } from '../../http-foundation/index.ts';
import type { CompiledRoute, RouteInfo } from '../RouteTable.ts';
import { authorityOf, type Ports } from '../Origin.ts';
import { decodePath, trimSlashes } from './decodePath.ts';
import type { RouteMismatch, RouteMatch, RouteParameters } from './RouteMatch.ts';
import { RoutePattern } from './RoutePattern.ts';
import { RouteTree } from './RouteTree.ts';
import { SharedExpressions } from './SharedExpressions.ts';

/** Is told of each route that is tried: which part failed, or undefined for the one that fits. */
export type MatchObserver = (route: RouteInfo, mismatch: RouteMismatch | undefined) => void;

/** One pass over the routes. The scheme is the request's unless one is given. */
interface Attempt {
  readonly request: Request;
  readonly scheme?: string | undefined;
  readonly observe?: MatchObserver | undefined;
  /** Those of the routes that fit in all but the method, and in all but the scheme. */
  methods?: readonly string[] | undefined;
  otherScheme?: string | undefined;
}

const NOT_FOUND: RouteMatch = Object.freeze({ kind: 'not_found' });

/** Whether a route takes the method. GET includes HEAD. */
export function allowsMethod({ methods }: Pick<CompiledRoute, 'methods'>, method: string): boolean {
  return methods.length === 0 || methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
}

function isRedirectable({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** Finds the first route that fits a request. */
export class UrlMatcher {
  private readonly tree: RouteTree;
  private readonly expressions = new SharedExpressions();
  private readonly patterns: Array<RoutePattern | undefined>;

  constructor(
    private readonly routes: readonly CompiledRoute[],
    private readonly ports: Ports,
  ) {
    this.tree = new RouteTree(routes.map((route) => route.pathTokens));
    this.patterns = routes.map(() => undefined);
  }

  match(request: Request, observe?: MatchObserver): RouteMatch {
    const path = decodePath(request.pathInfo);
    if (path === undefined) {
      return { kind: 'malformed' };
    }
    const attempt: Attempt = { request, observe, methods: undefined, otherScheme: undefined };
    const parameters = this.find(path, attempt);
    if (parameters !== undefined) {
      return { kind: 'found', parameters };
    }
    if (attempt.methods !== undefined) {
      return { kind: 'method_not_allowed', allowed: [...new Set(attempt.methods)] };
    }
    if (!isRedirectable(request)) {
      return NOT_FOUND;
    }
    if (attempt.otherScheme !== undefined) {
      return this.redirect(request, request.pathInfo, attempt.otherScheme);
    }
    const trimmed = trimSlashes(request.pathInfo);
    return trimmed === '/' ? NOT_FOUND : this.redirect(request, trimmed === request.pathInfo ? `${trimmed}/` : trimmed);
  }

  /** A redirect to the raw path and the scheme if a route fits those exactly, so that no second one follows. */
  private redirect(request: Request, path: string, scheme?: string): RouteMatch {
    const attempt: Attempt = { request, scheme };
    const parameters = this.find(decodePath(path)!, attempt);
    if (parameters === undefined) {
      return scheme === undefined && attempt.otherScheme
        ? this.redirect(request, path, attempt.otherScheme)
        : NOT_FOUND;
    }
    const used = scheme ?? request.scheme;
    const query = request.rawQueryString === '' ? '' : `?${request.rawQueryString}`;
    const url = `${used}://${authorityOf(request, this.ports, used)}${request.basePath}${path}${query}`;
    return { kind: 'redirect', url, parameters };
  }

  private find(path: string, attempt: Attempt): RouteParameters | undefined {
    const trimmed = trimSlashes(path);
    for (const position of this.tree.find(path)) {
      const pattern = (this.patterns[position] ??= new RoutePattern(this.routes[position]!, this.expressions));
      const { route } = pattern;
      const result = this.test(pattern, path, trimmed, attempt);
      attempt.observe?.(route, typeof result === 'string' ? result : undefined);
      if (typeof result !== 'string') {
        return result;
      }
      if (result === 'method') {
        attempt.methods = [...(attempt.methods ?? []), ...route.methods];
      } else if (result === 'scheme') {
        attempt.otherScheme ??= route.schemes[0];
      } else if (result === 'trailing_slash' && isRedirectable(attempt.request) && allowsMethod(route, 'GET')) {
        // The first route wins, even if it takes a redirect to reach it.
        attempt.methods = attempt.otherScheme = undefined;
        return undefined;
      }
    }
    return undefined;
  }

  private test(
    pattern: RoutePattern,
    path: string,
    trimmed: string,
    attempt: Attempt,
  ): RouteParameters | RouteMismatch {
    const { request } = attempt;
    const { route } = pattern;
    const fit = pattern.fitPath(path, trimmed);
    if (fit === undefined) {
      return 'path';
    }
    const hostValues = pattern.fitHost(request);
    if (hostValues === undefined) {
      return 'host';
    }
    const parameters = pattern.parameters(fit.values, hostValues);
    if (pattern.condition?.holds(request, parameters, attempt.scheme) === false) {
      return 'condition';
    }
    if (!fit.isExact) {
      return 'trailing_slash';
    }
    if (route.schemes.length > 0 && !route.schemes.includes(attempt.scheme ?? request.scheme)) {
      return 'scheme';
    }
    return allowsMethod(route, request.method) ? parameters : 'method';
  }
}
