import { type Attribute, defineAttribute } from '../reflection/index.ts';

/** One text, or one for each locale. */
export type Localized = string | Readonly<Record<string, string>>;

/** What a route, an import and `@Route` have in common. */
export interface RouteSettings {
  host?: Localized;
  methods?: string | readonly string[];
  schemes?: string | readonly string[];
  defaults?: Readonly<Record<string, unknown>>;
  /** A regular expression for each placeholder that does not take just any text. */
  requirements?: Readonly<Record<string, string | number | RegExp>>;
  /** Free data for the application, in `RouteInfo.options`. */
  options?: Readonly<Record<string, unknown>>;
  /** An expression over `request`, `context` and `params` that must hold. */
  condition?: string;
  /** A higher priority is tried earlier. The default is 0. */
  priority?: number;
  /** The default of `_locale`. */
  locale?: string;
  /** The default of `_format`. */
  format?: string;
  /** The default of `_stateless`. */
  stateless?: boolean;
  /** Makes `\w` and `\d` in requirements take the letters and digits of every script. */
  utf8?: boolean;
}

export interface RouteOptions extends RouteSettings {
  path?: Localized;
  /** On a class, the start of its routes' names. The default is made from the class and the method. */
  name?: string;
  /** The environments in which the route exists. By default, all. */
  env?: string | readonly string[];
}

type RouteParameters =
  | [path: string, options?: RouteOptions]
  | [paths: Readonly<Record<string, string>>, options: RouteOptions]
  | [options?: RouteOptions];

/** Routes a path to a method. On a class, it gives all the class's routes a prefix and shared settings. */
export const Route: Attribute<RouteOptions, RouteParameters> = defineAttribute(
  (...[first, options]: RouteParameters): RouteOptions =>
    typeof first === 'string' || options !== undefined ? { ...options, path: first as Localized } : { ...first },
);
