import type { SourceLocation } from '../../support/index.ts';
import { invalidRoute, type RouteDraft } from '../compiler/RouteDraft.ts';
import type { Localized } from '../Route.ts';
import type { Settings } from './schemas.ts';

const INLINE = /\{(!?)(\w+)(?:<(.*?)>)?(?:\?([^}]*))?\}/gs;
const SHORTCUTS = { controller: '_controller', locale: '_locale', format: '_format', stateless: '_stateless' } as const;

/** A route with no path and no settings yet. */
export function emptyDraft(name: string, location: SourceLocation | undefined): RouteDraft {
  const settings = { methods: [], schemes: [], defaults: {}, requirements: {}, options: {}, priority: 0 };
  return { name, path: '', host: '', ...settings, ownRequirements: [], location };
}

/** Sets the path or host, and moves its inline requirements and defaults to their maps. */
export function withPattern(route: RouteDraft, part: 'path' | 'host', written: string): RouteDraft {
  let { defaults, requirements } = route;
  const pattern = written
    .trim()
    .replace(INLINE, (_match, important: string, name: string, requirement?: string, value?: string) => {
      requirements = requirement === undefined ? requirements : { ...requirements, [name]: requirement };
      defaults = value === undefined ? defaults : { ...defaults, [name]: value === '' ? null : value };
      return `{${important}${name}}`;
    });
  return { ...route, [part]: pattern, defaults, requirements };
}

/** The path with exactly one slash at its start. */
export function rooted(path: string): string {
  return path.trim().replace(/^\/*/, '/');
}

/** Applies a text to a route. A map of texts makes a variant for each locale, or picks the route's own. */
export function localize(
  route: RouteDraft,
  texts: Localized,
  what: string,
  apply: (route: RouteDraft, text: string) => RouteDraft,
): RouteDraft[] {
  if (typeof texts === 'string') {
    return [apply(route, texts)];
  }
  const locale = route.locale ?? route.defaults._locale;
  if (typeof locale !== 'string') {
    return Object.entries(texts).map(([key, text]) => apply({ ...route, locale: key }, text));
  }
  if (!Object.hasOwn(texts, locale)) {
    const known = Object.keys(texts).join(', ');
    throw invalidRoute(route, `has the locale "${locale}", but a ${what} only for ${known}. Add one for "${locale}".`);
  }
  return [apply(route, texts[locale]!)];
}

function defaultsOf(route: RouteDraft, settings: Settings): Record<string, unknown> {
  const defaults = { ...settings.defaults };
  for (const [key, name] of Object.entries(SHORTCUTS)) {
    const value = settings[key as keyof typeof SHORTCUTS];
    if (value !== undefined && Object.hasOwn(defaults, name)) {
      throw invalidRoute(route, `has both "${key}" and the default "${name}", which mean the same. Remove one.`);
    }
    if (value !== undefined) {
      defaults[name] = value;
    }
  }
  return defaults;
}

function unique(names: string[] | undefined, normalize: (name: string) => string): string[] | undefined {
  return names && [...new Set(names.map(normalize))];
}

/** Lays settings over a route: they win over what it has. */
export function withSettings(route: RouteDraft, settings: Settings): RouteDraft[] {
  const requirements = Object.entries(settings.requirements ?? {}).map(([name, value]) => [name, String(value)]);
  const hosted =
    settings.host === undefined
      ? [route]
      : localize(route, settings.host, 'host', (variant, host) => withPattern(variant, 'host', host));
  return hosted.map((variant) => ({
    ...variant,
    methods: unique(settings.methods, (method) => method.toUpperCase()) ?? variant.methods,
    schemes: unique(settings.schemes, (scheme) => scheme.toLowerCase()) ?? variant.schemes,
    defaults: { ...variant.defaults, ...defaultsOf(route, settings) },
    requirements: { ...variant.requirements, ...(Object.fromEntries(requirements) as Record<string, string>) },
    options: { ...variant.options, ...settings.options, ...(settings.utf8 !== undefined && { utf8: settings.utf8 }) },
    condition: settings.condition ?? variant.condition,
    priority: settings.priority ?? variant.priority,
  }));
}

/** Lays a route's own settings over it. */
export function withOwnSettings(route: RouteDraft, settings: Settings): RouteDraft[] {
  return withSettings({ ...route, ownRequirements: Object.keys(settings.requirements ?? {}) }, settings);
}

/** Puts an import's prefix before a route's path. */
export function withPrefix(route: RouteDraft, prefixes: Localized, trailingSlashOnRoot: boolean): RouteDraft[] {
  return localize(route, prefixes, 'prefix', (variant, prefix) => {
    const rest = variant.path === '/' && !trailingSlashOnRoot ? '' : variant.path;
    return withPattern(variant, 'path', rooted(prefix.trim().replace(/\/+$/, '') + rest));
  });
}
