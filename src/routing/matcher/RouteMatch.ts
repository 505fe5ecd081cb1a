/** A route's defaults, the values of its placeholders as text, and its name. */
export type RouteParameters = Record<string, unknown> & { _route: string };

/** What the router makes of a request. */
export type RouteMatch =
  | { readonly kind: 'found'; readonly parameters: RouteParameters }
  /** A route fits with another scheme, or with or without a slash at the end. `url` is absolute, on the same host. */
  | { readonly kind: 'redirect'; readonly url: string; readonly parameters: RouteParameters }
  | { readonly kind: 'method_not_allowed'; readonly allowed: readonly string[] }
  | { readonly kind: 'not_found' }
  /** The path's percent-encoding is broken. */
  | { readonly kind: 'malformed' };

/** Which part of a route a request failed. */
export type RouteMismatch = 'path' | 'host' | 'condition' | 'trailing_slash' | 'scheme' | 'method';
