import type { SourceLocation } from '../../support/index.ts';
import { RoutingError } from '../RoutingError.ts';

/** A route while classes and imports still add to it. */
export interface RouteDraft {
  name: string;
  /** Set for one of the variants of a localised route; `name` then lacks the locale. */
  locale?: string | undefined;
  path: string;
  host: string;
  methods: readonly string[];
  schemes: readonly string[];
  defaults: Readonly<Record<string, unknown>>;
  requirements: Readonly<Record<string, string>>;
  /** The requirements that are written for this route alone, and not for a class or an import. */
  ownRequirements: readonly string[];
  options: Readonly<Record<string, unknown>>;
  condition?: string | undefined;
  priority: number;
  location: SourceLocation | undefined;
}

/** The error for a route that is written wrongly. `problem` continues a sentence about the route. */
export function invalidRoute(route: { name: string; location?: SourceLocation | undefined }, problem: string): Error {
  return new RoutingError('invalid_route', `The route "${route.name}" ${problem}`, { location: route.location });
}
