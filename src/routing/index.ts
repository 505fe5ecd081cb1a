export { loadRoutes } from './loader/loadRoutes.ts';
export type { RouteDefinitions } from './loader/RouteDefinitions.ts';
export { decodePath } from './matcher/decodePath.ts';
export { Route } from './Route.ts';
export { Router } from './Router.ts';
export type { RouteArguments, RouteName, Routes, RouteTypeOptions, UrlType } from './RouteTypes.ts';
export { RoutingError } from './RoutingError.ts';

/** @internal */
export { dumpRouteTypes } from './dumpRouteTypes.ts';
/** @internal */
export type { RouteMismatch, RouteMatch } from './matcher/RouteMatch.ts';
/** @internal */
export type { RouteInfo } from './RouteTable.ts';
/** @internal */
export type { RouteValue, UrlParameters } from './RouteTypes.ts';
/** @internal */
export { allowsMethod } from './matcher/UrlMatcher.ts';
