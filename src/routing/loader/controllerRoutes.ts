import { attributesOf, type AttributeUse, type Class, type ClassInfo } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import { invalidRoute, type RouteDraft } from '../compiler/RouteDraft.ts';
import { Route, type RouteOptions } from '../Route.ts';
import { RoutingError } from '../RoutingError.ts';
import { emptyDraft, localize, rooted, withOwnSettings, withPattern, withSettings } from './drafts.ts';
import type { Decoration } from './schemas.ts';

export interface ControllerClass {
  readonly info: ClassInfo;
  readonly target: Class;
}

/** Checks a decorator's options, and gives undefined when they are for another environment. */
export type DecorationReader = (options: RouteOptions, location: SourceLocation) => Decoration | undefined;

/** `app_blog_show` for `App\Controller\BlogController::showAction`. */
function defaultName(info: ClassInfo, method: string): string {
  const words = info.name.split(/[\\#/]/).map((word) => word.replace(/(Bundle|Controller)$/, ''));
  return [...words, method === 'invoke' ? '' : method.replace(/(?<=.)Action$/, '')]
    .map((word) => word.replace(/\W+/g, '').toLowerCase())
    .filter(Boolean)
    .join('_');
}

function joinPaths(prefix: string, path: string): string {
  if (path === '' || /^[.,;:]/.test(path)) {
    return prefix + path;
  }
  return prefix.replace(/\/+$/, '') + rooted(path);
}

/** The decorators of the class (under `undefined`) and of each method. A subclass's replace those it inherits. */
function decoratorsOf(lineage: readonly ControllerClass[]): Map<string | undefined, Array<AttributeUse<RouteOptions>>> {
  const byMember = new Map<string | undefined, Array<AttributeUse<RouteOptions>>>();
  for (const use of new Set(lineage.flatMap(({ target }) => attributesOf(target, Route)))) {
    const siblings = byMember.get(use.member)?.filter(({ declaredBy }) => declaredBy === use.declaredBy) ?? [];
    byMember.set(use.member, [...siblings, use]);
  }
  return byMember;
}

function findAction(lineage: readonly ControllerClass[], method: string): { id: string; location: SourceLocation } {
  const owner = lineage.findLast(({ info }) => info.methods.has(method))?.info;
  const action = owner?.methods.get(method);
  if (owner === undefined || action?.visibility !== 'public') {
    const { info } = lineage.at(-1)!;
    const { location } = action ?? info.staticMethods.get(method) ?? info.properties.get(method) ?? info;
    const message = `${info.name}::${method} has @Route, so it must be a public method that is not static.`;
    throw new RoutingError('invalid_route', message, { location });
  }
  return { id: `${owner.name}::${method}`, location: action.location };
}

function combine(start: RouteDraft, shared: Decoration, own: Decoration): RouteDraft[] {
  const { host: sharedHost, ...sharedSettings } = shared;
  if (typeof shared.path === 'object' && typeof own.path === 'object') {
    const missing = Object.keys(own.path).find((locale) => !Object.hasOwn(shared.path as object, locale));
    if (missing !== undefined) {
      throw invalidRoute(start, `has a path for "${missing}", but its class has no prefix for it. Add one.`);
    }
  }
  return localize(start, shared.path ?? '', 'prefix', (route, prefix) => withPattern(route, 'path', prefix))
    .flatMap((route) =>
      // The class's settings come before the method's path, whose inline forms win over them.
      localize(route, own.path ?? '', 'path', (variant, path) =>
        withPattern(withSettings(variant, sharedSettings)[0]!, 'path', rooted(joinPaths(variant.path, path))),
      ),
    )
    .flatMap((route) => withOwnSettings(route, { ...own, host: own.host ?? sharedHost }));
}

/**
 * The routes of a controller. `lineage` is the class, followed by the classes of child bundles that stand in its
 * place: the routes keep the first one's names, and go to the last one that has the method.
 */
export function controllerRoutes(lineage: readonly ControllerClass[], read: DecorationReader): RouteDraft[] {
  const { info } = lineage[0]!;
  const actions = decoratorsOf(lineage);
  let onClass = actions.get(undefined) ?? [];
  actions.delete(undefined);
  if (actions.size === 0 && onClass.length > 0 && lineage.some((entry) => entry.info.methods.has('invoke'))) {
    actions.set('invoke', onClass);
    onClass = [];
  }
  if (onClass.length > 1) {
    const message = `${info.name} has @Route more than once. Keep one, and import the file again for a second prefix.`;
    throw new RoutingError('invalid_route', message, { location: info.location });
  }
  const shared = read(onClass[0]?.value ?? {}, info.location);
  if (shared === undefined) {
    return [];
  }
  return [...actions].flatMap(([method = '', uses]) => {
    const { id, location } = findAction(lineage, method);
    const unnamed = uses.filter(({ value }) => value.name === undefined);
    return uses.flatMap((use) => {
      const own = read(use.value, location);
      const position = unnamed.indexOf(use);
      const name = defaultName(info, method) + (position > 0 ? `_${position}` : '');
      if (own === undefined) {
        return [];
      }
      const start = emptyDraft(`${shared.name ?? ''}${own.name ?? name}`, location);
      return combine(start, shared, own).map((route) => ({
        ...route,
        defaults: { ...route.defaults, _controller: id },
      }));
    });
  });
}
