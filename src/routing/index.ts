export { dumpRouteTypes } from './dumpRouteTypes.ts';
export { loadRoutes, type LoadRoutesOptions } from './loader/loadRoutes.ts';
export type { RouteDefinitions } from './loader/RouteDefinitions.ts';
export { decodePath } from './matcher/decodePath.ts';
export type { RouteMismatch, RouteMatch } from './matcher/RouteMatch.ts';
export { Route, type RouteOptions } from './Route.ts';
export { Router, type RouterOptions } from './Router.ts';
export type { RouteAlias, RouteInfo, RouteTable } from './RouteTable.ts';
export type {
  RouteArguments,
  RouteName,
  Routes,
  RouteTypeOptions,
  RouteValue,
  UrlParameters,
  UrlType,
} from './RouteTypes.ts';
export { RoutingError, type RoutingErrorCode } from './RoutingError.ts';
