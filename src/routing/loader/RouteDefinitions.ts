import type { Localized, RouteSettings } from '../Route.ts';

export interface RouteDefinition extends RouteSettings {
  path: Localized;
  controller?: string;
}

export interface ImportDefinition extends RouteSettings {
  /** A file, folder or glob, relative to the importing file or starting with `@SomeBundle/`. */
  resource: string;
  /** Reads only controllers (`attribute`, `annotation`) or only route files (`yaml`, `directory`). */
  type?: 'attribute' | 'annotation' | 'yaml' | 'directory';
  exclude?: string | readonly string[];
  prefix?: Localized;
  name_prefix?: string;
  /** With `false`, the route `/` under the prefix `/blog` is `/blog` and not `/blog/`. */
  trailing_slash_on_root?: boolean;
  controller?: string;
}

export interface AliasDefinition {
  alias: string;
  deprecated?: boolean | string | { package: string; version: string | number; message?: string };
}

type Definition = RouteDefinition | ImportDefinition | AliasDefinition;

/** The content of a route file: routes, imports and aliases by name, and `when@<environment>` sections. */
export type RouteDefinitions = Readonly<Record<string, Definition | Readonly<Record<string, Definition>>>>;
