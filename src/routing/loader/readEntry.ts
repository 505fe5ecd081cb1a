import { locationOf, validateConfig } from '../../config/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';
import { invalidRoute } from '../compiler/RouteDraft.ts';
import type { RouteAlias } from '../RouteTable.ts';
import { type Alias, aliasSchema, type Import, importSchema, routeSchema, type Settings } from './schemas.ts';

export type Entry =
  | { readonly kind: 'route'; readonly value: Settings & { path: string | Record<string, string> } }
  | { readonly kind: 'import'; readonly value: Import }
  | { readonly kind: 'alias'; readonly value: RouteAlias };

const RENAMED: ReadonlyArray<{ readonly path: readonly string[]; readonly replacement: string }> = [
  { path: ['pattern'], replacement: 'path' },
  { path: ['hostname_pattern'], replacement: 'host' },
  { path: ['requirements', '_method'], replacement: 'methods' },
  { path: ['requirements', '_scheme'], replacement: 'schemes' },
];

/** Refuses the keys of early Symfony versions, and names those that took their place. */
export function checkOldKeys(name: string, entry: object, fallback: SourceLocation | undefined): void {
  for (const { path, replacement } of RENAMED) {
    const value = path.reduce<unknown>((owner, key) => (isPlainObject(owner) ? owner[key] : undefined), entry);
    if (value !== undefined) {
      const location = locationOf(entry, ...path) ?? fallback;
      throw invalidRoute({ name, location }, `has the old key "${path.join('.')}". Use "${replacement}" in its place.`);
    }
  }
}

function deprecationOf(name: string, { alias, deprecated }: Alias): string | undefined {
  if (!deprecated) {
    return undefined;
  }
  const since = typeof deprecated === 'object' ? ` since ${deprecated.package} ${deprecated.version}` : '';
  const message = typeof deprecated === 'object' ? deprecated.message : deprecated;
  const advice = typeof message === 'string' ? message.replaceAll('%alias_id%', name) : `Use "${alias}".`;
  return `The route name "${name}" is deprecated${since}. ${advice}`;
}

/** Checks one entry of a route file. `resolve` replaces the `%parameters%` in it. */
export function readEntry(
  name: string,
  entry: unknown,
  location: SourceLocation | undefined,
  resolve: (value: unknown) => unknown,
): Entry {
  if (!isPlainObject(entry)) {
    const path = typeof entry === 'string' ? entry : '/some/path';
    throw invalidRoute({ name, location }, `must be a map. Write ${name}: { path: '${path}', controller: ... }`);
  }
  checkOldKeys(name, entry, location);
  const [first, second] = ['path', 'resource', 'alias'].filter((key) => Object.hasOwn(entry, key));
  if (second !== undefined) {
    throw invalidRoute(
      { name, location },
      `has both "${first}" and "${second}". An entry is a route, an import or an alias: remove one of the two.`,
    );
  }
  if (first === 'alias') {
    const alias = validateConfig(aliasSchema, entry, name, location);
    const deprecation = deprecationOf(name, alias);
    const value = { name, target: alias.alias, ...(deprecation && { deprecation }), ...(location && { location }) };
    return { kind: 'alias', value };
  }
  const isImport = first === 'resource' || (first === undefined && ('prefix' in entry || 'type' in entry));
  return isImport
    ? { kind: 'import', value: validateConfig(importSchema, resolve(entry), name, location) }
    : { kind: 'route', value: validateConfig(routeSchema, resolve(entry), name, location) };
}
