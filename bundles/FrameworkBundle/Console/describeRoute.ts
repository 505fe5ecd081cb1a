import type { RouteInfo } from 'partita/routing';
import { formatLocation } from 'partita/support';

/** A route as the debug commands print it in JSON. */
export function routeAsJson(route: RouteInfo): Record<string, unknown> {
  const { name, canonicalName, path, host, methods, schemes, defaults, requirements, options, condition } = route;
  return {
    name,
    canonicalName: canonicalName ?? null,
    path,
    host: host || null,
    methods,
    schemes,
    controller: defaults._controller ?? null,
    defaults,
    requirements,
    options,
    condition: condition ?? null,
    source: route.location === undefined ? null : formatLocation(route.location),
  };
}

/** `GET|POST`, or `ANY` for an empty list. */
export function anyOf(names: readonly string[]): string {
  return names.filter(Boolean).join('|') || 'ANY';
}

/** `page: 1, sort: "date"` */
export function inline(values: Readonly<Record<string, unknown>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(', ');
}

/** A route's `_controller` as text. */
export function controllerOf({ defaults: { _controller: controller = '' } }: RouteInfo): string {
  return typeof controller === 'string' ? controller : JSON.stringify(controller);
}

/** The labels and values of what a route has set. */
export function describeRoute(route: RouteInfo): Record<string, string> {
  const { _controller, ...defaults } = route.defaults;
  const details = {
    Name: route.name,
    Path: route.path,
    Host: anyOf([route.host]),
    Methods: anyOf(route.methods),
    Schemes: anyOf(route.schemes),
    Controller: controllerOf(route),
    Defaults: inline(defaults),
    Requirements: Object.entries(route.requirements)
      .map(([name, pattern]) => `${name}: ${pattern}`)
      .join(', '),
    Condition: route.condition ?? '',
    Options: inline(route.options),
    Source: route.location === undefined ? '' : formatLocation(route.location),
  };
  return Object.fromEntries(Object.entries(details).filter(([, value]) => value !== ''));
}
