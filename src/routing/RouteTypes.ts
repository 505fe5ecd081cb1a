/** The parameters of each route, by its name. The application's `var/types/routes.d.ts` fills it. */
export interface Routes {}

/** Gets the member `strictNames` from `var/types/routes.d.ts` when unknown names are to be type errors. */
export interface RouteTypeOptions {}

/** What a placeholder can be filled with. */
export type RouteValue = string | number | bigint | boolean | Date;

/** Values for placeholders; the rest goes into the query string, and `_fragment` after the `#`. */
export type UrlParameters = Readonly<Record<string, unknown>>;

/** `/blog/hello`, `https://example.com/blog/hello`, `../blog/hello` or `//example.com/blog/hello`. */
export type UrlType = 'path' | 'url' | 'relative' | 'network';

/** A route's name. An editor offers the known ones. */
export type RouteName =
  | Extract<keyof Routes, string>
  | (RouteTypeOptions extends { strictNames: true } ? never : string & {});

/**
 * The arguments that follow a route's name: its parameters, which are required if the route is known to need some,
 * and then `Rest`. Write `link<Name extends RouteName>(name: Name, ...rest: RouteArguments<Name>)`.
 */
export type RouteArguments<Name extends string, Rest extends unknown[] = [type?: UrlType]> = Name extends keyof Routes
  ? {} extends Routes[Name]
    ? [parameters?: Routes[Name] & UrlParameters, ...Rest]
    : [parameters: Routes[Name] & UrlParameters, ...Rest]
  : [parameters?: UrlParameters, ...Rest];
