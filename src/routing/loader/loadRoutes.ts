import type { ResourceSet } from '../../config/index.ts';
import type { Reflector } from '../../reflection/index.ts';
import type { RouteTable } from '../RouteTable.ts';
import type { RouteDefinitions } from './RouteDefinitions.ts';

export interface LoadRoutesOptions {
  /** Where relative resources are found. The default is the working directory. */
  directory?: string;
  /** Chooses the `when@<environment>` sections and the `@Route`s that have an `env`. */
  environment?: string | undefined;
  /** Reads and names controller classes. */
  reflector?: Reflector;
  /** Gets every file and folder that is read. */
  resources?: ResourceSet;
  /** Gives every existing place of `@SomeBundle/path`, the winning one first. */
  locateResource?: (name: string) => readonly string[];
  /** Replaces the `%parameters%` in a text. Without it, a percent sign is only text. */
  resolveParameters?: (text: string) => unknown;
}

/** Loads, checks and compiles the routes of a file, folder or glob, or routes that are given as data. */
export async function loadRoutes(
  source: string | RouteDefinitions,
  options: LoadRoutesOptions = {},
): Promise<RouteTable> {
  const { RouteLoader } = await import('./RouteLoader.ts');
  return new RouteLoader(options).load(source);
}
