import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  entriesOf,
  loadConfigFile,
  locationOf,
  mapLocated,
  readText,
  ResourceSet,
  validateConfig,
} from '../../config/index.ts';
import { Reflector } from '../../reflection/index.ts';
import { displayPath, isPlainObject, messageOf, type SourceLocation } from '../../support/index.ts';
import { checkRequirementNames } from '../compiler/compileRoute.ts';
import { compileTable } from '../compiler/compileTable.ts';
import type { RouteDraft } from '../compiler/RouteDraft.ts';
import type { RouteAlias, RouteTable } from '../RouteTable.ts';
import { RoutingError } from '../RoutingError.ts';
import { type ControllerClass, controllerRoutes, type DecorationReader } from './controllerRoutes.ts';
import { emptyDraft, localize, rooted, withPattern, withPrefix, withSettings } from './drafts.ts';
import type { LoadRoutesOptions } from './loadRoutes.ts';
import { checkOldKeys, readEntry } from './readEntry.ts';
import { ResourceFinder } from './ResourceFinder.ts';
import type { RouteDefinitions } from './RouteDefinitions.ts';
import { decoratorSchema, type Import } from './schemas.ts';

interface Loaded {
  readonly routes: readonly RouteDraft[];
  readonly aliases: readonly RouteAlias[];
}

const SCRIPT = /(?<!\.d|\.test|\.spec)\.m?[jt]s$/;
const YAML = /\.ya?ml$/;

function merge(parts: readonly Loaded[]): Loaded {
  return { routes: parts.flatMap(({ routes }) => routes), aliases: parts.flatMap(({ aliases }) => aliases) };
}

function applyImport({ routes, aliases }: Loaded, settings: Import): Loaded {
  const { prefix = '', name_prefix: namePrefix = '', trailing_slash_on_root: trailingSlashOnRoot = true } = settings;
  const imported = new Set([...routes, ...aliases].map(({ name }) => name));
  return {
    routes: routes
      .flatMap((route) => withPrefix({ ...route, name: namePrefix + route.name }, prefix, trailingSlashOnRoot))
      .flatMap((route) => withSettings(route, settings)),
    aliases: aliases.map((alias) => ({
      ...alias,
      name: namePrefix + alias.name,
      target: imported.has(alias.target) ? namePrefix + alias.target : alias.target,
    })),
  };
}

/** Reads route files and controllers, following imports. */
export class RouteLoader {
  private readonly directory: string;
  private readonly resources: ResourceSet;
  private readonly reflector: Reflector;
  private readonly finder: ResourceFinder;
  /** The files that are being read, outermost first. */
  private readonly reading: string[] = [];

  constructor(private readonly options: LoadRoutesOptions) {
    this.directory = options.directory ?? process.cwd();
    this.resources = options.resources ?? new ResourceSet();
    this.reflector = options.reflector ?? new Reflector({ projectDir: this.directory, resources: this.resources });
    this.finder = new ResourceFinder(this.resources, options.locateResource);
  }

  async load(source: string | RouteDefinitions): Promise<RouteTable> {
    const { routes, aliases } =
      typeof source === 'string'
        ? await this.import({ resource: source }, this.directory)
        : await this.readDefinitions(source, this.directory);
    return compileTable(routes, aliases, this.options.resolveParameters);
  }

  private async import(settings: Import, directory: string, location?: SourceLocation): Promise<Loaded> {
    const { resource, type, exclude = [] } = settings;
    const { isFile, files } = this.finder.find(resource, [exclude].flat(), directory, location);
    const takesFiles = type !== 'attribute' && type !== 'annotation';
    const takesClasses = type === undefined || !takesFiles;
    const decorated: RouteDraft[][] = [];
    let hasClasses = false;
    for (const versions of files) {
      const classes = takesClasses ? await this.readClasses(versions.filter((file) => SCRIPT.test(file))) : [];
      hasClasses ||= classes.length > 0;
      decorated.push(classes.flatMap((lineage) => controllerRoutes(lineage, this.readDecoration)));
    }
    // A module among controllers is their helper, whatever it exports.
    const isRouteFile = (file: string): boolean =>
      isFile
        ? !hasClasses
        : !this.reading.includes(realpathSync(file)) &&
          (YAML.test(file) || (SCRIPT.test(file) && !hasClasses && /\bexport\b.*\bdefault\b/.test(readText(file))));
    const parts: Loaded[] = [];
    for (const [index, versions] of files.entries()) {
      const file = versions.at(-1)!;
      const isRead = takesFiles && isRouteFile(file);
      parts.push(isRead ? await this.readFile(file, location) : { routes: decorated[index]!, aliases: [] });
    }
    return applyImport(merge(parts), settings);
  }

  /** The concrete classes of a file, each with the classes of the same name in the files that override it. */
  private async readClasses(versions: readonly string[]): Promise<ControllerClass[][]> {
    const classes: ControllerClass[] = [];
    for (const info of versions.flatMap((file) => this.reflector.reflectFile(file))) {
      if (info.kind === 'class' && !info.abstract) {
        classes.push({ info, target: await this.reflector.load(info) });
      }
    }
    return [...Map.groupBy(classes, ({ info }) => info.shortName).values()];
  }

  private readonly readDecoration: DecorationReader = (options, location) => {
    checkOldKeys(options.name ?? '@Route', options, location);
    const decoration = validateConfig(decoratorSchema, this.resolve(options, location), '@Route', location);
    const { env } = decoration;
    return env === undefined || [env].flat().includes(this.options.environment ?? '') ? decoration : undefined;
  };

  private async readFile(file: string, location: SourceLocation | undefined): Promise<Loaded> {
    const real = realpathSync(file);
    if (this.reading.includes(real)) {
      const circle = [...this.reading.slice(this.reading.indexOf(real)), real].map(displayPath).join(' -> ');
      const message = `Route files import each other in a circle: ${circle}. Remove one of the imports.`;
      throw new RoutingError('circular_import', message, { location });
    }
    this.resources.addFile(file);
    this.reading.push(real);
    const definitions = await loadConfigFile(file, { environment: this.options.environment });
    const loaded = await this.readDefinitions(definitions, dirname(file), { file });
    this.reading.pop();
    return loaded;
  }

  private async readDefinitions(definitions: unknown, directory: string, place?: SourceLocation): Promise<Loaded> {
    if (definitions !== null && !isPlainObject(definitions)) {
      const message = 'Routes are a map from names to routes, such as: home: { path: /, controller: ... }';
      throw new RoutingError('invalid_route', message, { location: locationOf(definitions) ?? place });
    }
    const parts: Loaded[] = [];
    for (const [name, entry] of entriesOf(definitions ?? {})) {
      const location = locationOf(definitions, name);
      if (!name.startsWith('when@')) {
        parts.push(await this.readEntry(name, entry, directory, location));
      } else if (name === `when@${this.options.environment}`) {
        parts.push(await this.readDefinitions(entry, directory, location));
      }
    }
    return merge(parts);
  }

  private async readEntry(name: string, raw: unknown, directory: string, location?: SourceLocation): Promise<Loaded> {
    const { kind, value } = readEntry(name, raw, location, (entry) => this.resolve(entry, location));
    if (kind === 'import') {
      return this.import(value, directory, locationOf(raw, 'resource'));
    }
    if (kind === 'alias') {
      return { routes: [], aliases: [value] };
    }
    const routes = localize(emptyDraft(name, location), value.path, 'path', (route, path) =>
      withPattern(route, 'path', rooted(path)),
    ).flatMap((route) => withSettings(route, value));
    routes.forEach((route) => checkRequirementNames(route, Object.keys(value.requirements ?? {})));
    return { routes, aliases: [] };
  }

  private resolve(value: unknown, location: SourceLocation | undefined): unknown {
    const { resolveParameters } = this.options;
    if (resolveParameters !== undefined && (Array.isArray(value) || isPlainObject(value))) {
      return mapLocated(value, (item, place) => this.resolve(item, place ?? location));
    }
    try {
      return resolveParameters && typeof value === 'string' && value.includes('%') ? resolveParameters(value) : value;
    } catch (cause) {
      throw new RoutingError('invalid_route', messageOf(cause), { location, cause });
    }
  }
}
