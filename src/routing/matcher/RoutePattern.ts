import type { CompiledRoute } from '../RouteTable.ts';
import { Condition } from './Condition.ts';
import { trimSlashes } from './decodePath.ts';
import type { RouteParameters } from './RouteMatch.ts';
import type { SharedExpressions } from './SharedExpressions.ts';

type Values = ReadonlyArray<string | undefined>;

/** How a path fits a route. The values of the placeholders start at position 1. */
export interface PathFit {
  readonly values: Values;
  /** False when it fits only but for a slash at the end. */
  readonly isExact: boolean;
}

const NO_VALUES: Values = [];
const EXACT: PathFit = { values: NO_VALUES, isExact: true };
const INEXACT: PathFit = { values: NO_VALUES, isExact: false };

function assign(parameters: Record<string, unknown>, names: readonly string[], values: Values): void {
  for (let index = 0; index < names.length; index++) {
    const value = values[index + 1];
    if (value !== undefined) {
      parameters[names[index]!] = value;
    }
  }
}

/** Tests paths and hosts against one route. It is made when a request first comes near the route. */
export class RoutePattern {
  readonly condition: Condition | undefined;
  private readonly pathNames: readonly string[];
  private readonly hostNames: readonly string[];
  private readonly endsInSlash: boolean;
  private readonly endsInPlaceholder: boolean;
  /** An expression that takes the path with and without a last slash, or the trimmed path if that is all text. */
  private readonly path: RegExp | string;
  private readonly host: RegExp | undefined;
  private readonly defaults: Readonly<Record<string, unknown>>;
  private readonly hasNestedDefaults: boolean;

  constructor(
    readonly route: CompiledRoute,
    expressions: SharedExpressions,
  ) {
    this.pathNames = expressions.namesOf(route.pathTokens);
    this.hostNames = expressions.namesOf(route.hostTokens);
    this.endsInSlash = route.path !== '/' && route.path.endsWith('/');
    this.endsInPlaceholder = /\}\/?$/.test(route.path);
    this.path = this.pathNames.length === 0 ? trimSlashes(route.path) : expressions.forPath(route.pathTokens);
    this.host = route.host === '' ? undefined : expressions.forHost(route.hostTokens);
    this.condition = route.condition === undefined ? undefined : new Condition(route.condition, route);
    this.defaults = { _route: '', ...route.defaults };
    this.hasNestedDefaults = Object.values(route.defaults).some((value) => typeof value === 'object' && value !== null);
  }

  /** Tests a decoded path for which the tree gave this route. `trimmed` lacks the slashes at its end. */
  fitPath(path: string, trimmed: string): PathFit | undefined {
    const hasSlash = path.length !== trimmed.length;
    if (typeof this.path === 'string') {
      const isNear = this.path === trimmed && hasSlash !== this.endsInSlash;
      return path === this.route.path ? EXACT : isNear ? INEXACT : undefined;
    }
    const values = this.path.exec(path);
    if (values === null) {
      return undefined;
    }
    if (!hasSlash || !this.endsInPlaceholder) {
      return { values, isExact: path === '/' || hasSlash === this.endsInSlash };
    }
    // The last slash is the route's own, or a part of the last value, or one too many.
    if (this.endsInSlash) {
      return { values: this.path.exec(trimmed) ?? values, isExact: true };
    }
    const last = values[this.pathNames.length];
    return { values, isExact: last === '' || last?.endsWith('/') === true || !this.path.test(trimmed) };
  }

  /** The values of the host's placeholders, from position 1. The host is asked for only if the route has one. */
  fitHost(request: { readonly host: string }): Values | undefined {
    return this.host === undefined ? NO_VALUES : (this.host.exec(request.host) ?? undefined);
  }

  /** The defaults, the values and `_route`, in an object that no other request shares. */
  parameters(pathValues: Values, hostValues: Values): RouteParameters {
    const parameters: Record<string, unknown> = this.hasNestedDefaults
      ? structuredClone(this.defaults)
      : { ...this.defaults };
    assign(parameters, this.hostNames, hostValues);
    assign(parameters, this.pathNames, pathValues);
    parameters._route = this.route.canonicalName ?? this.route.name;
    return parameters as RouteParameters;
  }
}
