import { PartitaError } from '../support/index.ts';

export type RoutingErrorCode =
  | 'invalid_route'
  | 'duplicate_route'
  | 'import_not_found'
  | 'circular_import'
  | 'invalid_default_uri'
  | 'condition_failed'
  | 'route_not_found'
  | 'missing_parameter'
  | 'invalid_parameter';

/** A route is written wrongly, or no URL can be made from a name and parameters. */
export class RoutingError extends PartitaError<RoutingErrorCode> {}
