import type { RouteAlias, RouteInfo } from './RouteTable.ts';

function isRequired(route: RouteInfo, name: string): boolean {
  return name !== '_locale' && !Object.hasOwn(route.defaults, name);
}

/** The parameters that serve all variants of a route, since the locale is not known until run time. */
function typeOf(variants: readonly RouteInfo[]): string {
  const members = [...new Set(variants.flatMap((route) => route.variables))].map((name) =>
    variants.some((route) => route.variables.includes(name) && isRequired(route, name))
      ? `${name}: RouteValue`
      : `${name}?: RouteValue | null | undefined`,
  );
  return members.length === 0 ? '{}' : `{ ${members.join('; ')} }`;
}

/** The text of a `.d.ts` file that tells TypeScript the names and parameters of the routes. */
export function dumpRouteTypes(
  { routes, aliases }: { readonly routes: readonly RouteInfo[]; readonly aliases: readonly RouteAlias[] },
  options: { strictNames?: boolean } = {},
): string {
  const variants = Map.groupBy(routes, (route) => route.canonicalName ?? route.name);
  const types = new Map([...variants].map(([name, group]) => [name, typeOf(group)]));
  for (const route of routes.filter(({ canonicalName }) => canonicalName !== undefined)) {
    types.set(route.name, typeOf([route]));
  }
  for (const { name, target } of aliases) {
    types.set(name, types.get(target)!);
  }
  return [
    '// Written from the routes whenever the cache is built. Do not edit it.',
    "import type { RouteValue } from 'partita/routing';",
    '',
    "declare module 'partita/routing' {",
    '  interface Routes {',
    ...[...types].map(([name, type]) => `    ${JSON.stringify(name)}: ${type};`),
    '  }',
    ...(options.strictNames ? ['  interface RouteTypeOptions {', '    strictNames: true;', '  }'] : []),
    '}',
    '',
  ].join('\n');
}
