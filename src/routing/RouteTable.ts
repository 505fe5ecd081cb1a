import type { SourceLocation } from '../support/index.ts';

/** A route with everything that its imports and its class added. It is plain JSON. */
export interface RouteInfo {
  /** A localised route has one entry for each locale: `about.en`, `about.nl`. */
  readonly name: string;
  /** For a localised route, the name without the locale. */
  readonly canonicalName?: string | undefined;
  /** Without inline requirements and defaults: `/blog/{page}`. */
  readonly path: string;
  /** Empty for any host. */
  readonly host: string;
  /** Empty for any method. */
  readonly methods: readonly string[];
  /** Empty for any scheme. */
  readonly schemes: readonly string[];
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly requirements: Readonly<Record<string, string>>;
  readonly options: Readonly<Record<string, unknown>>;
  readonly condition?: string | undefined;
  /** The names of the placeholders in the host and the path. */
  readonly variables: readonly string[];
  readonly location?: SourceLocation | undefined;
}

export interface Placeholder {
  readonly name: string;
  /** The separator before it, which is left out together with it. */
  readonly separator: string;
  /** A regular expression for the `u` flag, with no capturing group. */
  readonly pattern: string;
  /** Whether it and everything after it may be left out. */
  readonly optional: boolean;
  readonly allowsSlash: boolean;
}

export type Token = string | Placeholder;

/** @internal */
export interface CompiledRoute extends RouteInfo {
  readonly pathTokens: readonly Token[];
  readonly hostTokens: readonly Token[];
  /** The values that the condition asks `env()` for. */
  readonly conditionEnv?: Readonly<Record<string, unknown>> | undefined;
}

/** Another name under which a route's URLs can be generated. */
export interface RouteAlias {
  readonly name: string;
  readonly target: string;
  /** The warning that using it gives. */
  readonly deprecation?: string | undefined;
  readonly location?: SourceLocation | undefined;
}

/** Checked and compiled routes in the order in which they are tried. It is plain JSON, for a cache. */
export interface RouteTable {
  readonly routes: readonly CompiledRoute[];
  readonly aliases: readonly RouteAlias[];
}
