import { didYouMean } from '../../support/index.ts';
import { authorityOf, type Origin, type Ports } from '../Origin.ts';
import type { CompiledRoute, RouteAlias, RouteTable } from '../RouteTable.ts';
import type { UrlParameters, UrlType } from '../RouteTypes.ts';
import { RoutingError } from '../RoutingError.ts';
import { relativePath } from './relativePath.ts';
import { UrlTemplate } from './UrlTemplate.ts';

const URL_TYPES: readonly unknown[] = ['path', 'url', 'relative', 'network'];

/** Makes URLs from route names. */
export class UrlGenerator {
  private readonly routes: ReadonlyMap<string, CompiledRoute>;
  private readonly localized: ReadonlyMap<string | undefined, readonly CompiledRoute[]>;
  private readonly aliases: ReadonlyMap<string, RouteAlias>;
  private readonly templates = new Map<CompiledRoute, UrlTemplate>();
  private readonly warned = new Set<RouteAlias>();

  constructor(
    { routes, aliases }: RouteTable,
    private readonly ports: Ports,
    private readonly defaultLocale: string | undefined,
  ) {
    this.routes = new Map(routes.map((route) => [route.name, route]));
    this.localized = Map.groupBy(
      routes.filter((route) => route.canonicalName !== undefined),
      (route) => route.canonicalName,
    );
    this.aliases = new Map(aliases.map((alias) => [alias.name, alias]));
  }

  has(name: string): boolean {
    return this.routes.has(name) || this.localized.has(name) || this.aliases.has(name);
  }

  generate(name: string, parameters: UrlParameters, type: UrlType, origin: Origin): string {
    if (!URL_TYPES.includes(type)) {
      const message = `${JSON.stringify(type)} is not a type of URL. Use one of: ${URL_TYPES.join(', ')}.`;
      throw new RoutingError('invalid_parameter', message);
    }
    const locale = origin.locale ?? this.defaultLocale;
    const template = this.templateOf(this.find(this.followAlias(name), parameters._locale, locale));
    const values = template.values(parameters, locale);
    const path = template.path(values);
    const host = template.host(values);
    const suffix = template.suffix(parameters);
    const { schemes } = template.route;
    const scheme = schemes.length === 0 || schemes.includes(origin.scheme) ? undefined : schemes[0];
    if (type === 'url' || scheme !== undefined) {
      const used = scheme ?? origin.scheme;
      return `${used}://${authorityOf(origin, this.ports, used, host)}${origin.basePath}${path}${suffix}`;
    }
    if (type === 'network' || (host !== undefined && host.toLowerCase() !== origin.host)) {
      return `//${authorityOf(origin, this.ports, origin.scheme, host)}${origin.basePath}${path}${suffix}`;
    }
    if (type === 'relative') {
      return relativePath(origin.pathInfo, path) + suffix;
    }
    // Two slashes at the start would lead to another site.
    const absolute = origin.basePath + path;
    return (absolute.startsWith('//') ? `/%2F${absolute.slice(2)}` : absolute) + suffix;
  }

  private followAlias(name: string): string {
    const alias = this.aliases.get(name);
    if (alias?.deprecation !== undefined && !this.warned.has(alias)) {
      this.warned.add(alias);
      process.emitWarning(alias.deprecation, 'DeprecationWarning');
    }
    return alias?.target ?? name;
  }

  private find(name: string, asked: unknown, current: string | undefined): CompiledRoute {
    const variants = this.localized.get(name);
    const locales = typeof asked === 'string' ? [asked] : [current, this.defaultLocale];
    const route = (variants && findVariant(variants, locales)) ?? this.routes.get(name);
    if (route !== undefined) {
      return route;
    }
    if (variants !== undefined) {
      const known = variants.map(({ defaults }) => defaults._locale).join(', ');
      const problem = locales[0] === undefined ? 'needs a locale' : `does not exist in the locale "${locales[0]}"`;
      throw new RoutingError('route_not_found', `The route "${name}" ${problem}. Pass one as _locale: ${known}.`);
    }
    const names = [...this.routes.values()].map((other) => other.canonicalName ?? other.name);
    const hint = didYouMean(String(name), [...names, ...this.aliases.keys()]) || ' debug:router lists the routes.';
    throw new RoutingError('route_not_found', `There is no route "${name}".${hint}`);
  }

  private templateOf(route: CompiledRoute): UrlTemplate {
    let template = this.templates.get(route);
    if (template === undefined) {
      template = new UrlTemplate(route);
      this.templates.set(route, template);
    }
    return template;
  }
}

/** The variant for the first locale that has one, trying `fr` after `fr_CA`. */
function findVariant(
  variants: readonly CompiledRoute[],
  locales: ReadonlyArray<string | undefined>,
): CompiledRoute | undefined {
  for (const locale of locales) {
    for (let tag = locale?.replaceAll('-', '_'); tag; tag = tag.slice(0, Math.max(0, tag.lastIndexOf('_')))) {
      const variant = variants.find(({ defaults }) => String(defaults._locale).replaceAll('-', '_') === tag);
      if (variant !== undefined) {
        return variant;
      }
    }
  }
  return undefined;
}
