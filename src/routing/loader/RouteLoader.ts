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
import { type ClassInfo, Reflector } from '../../reflection/index.ts';
import { displayPath, isPlainObject, messageOf, type SourceLocation } from '../../support/index.ts';
import { compileTable } from '../compiler/compileTable.ts';
import type { RouteDraft } from '../compiler/RouteDraft.ts';
import type { RouteAlias, RouteTable } from '../RouteTable.ts';
import { RoutingError } from '../RoutingError.ts';
import { type ControllerClass, controllerRoutes, type DecorationReader } from './controllerRoutes.ts';
import { emptyDraft, localize, rooted, withOwnSettings, withPattern, withPrefix, withSettings } from './drafts.ts';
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
    const onlyClasses = type === 'attribute' || type === 'annotation';
    if (onlyClasses && isFile && !SCRIPT.test(resource)) {
      const message = `"${resource}" has no controllers, so it cannot be of the type ${type}. Remove "type".`;
      throw new RoutingError('invalid_route', message, { location });
    }
    const classes = files.map((versions) => (type === undefined || onlyClasses ? this.classesOf(versions) : []));
    const hasClasses = classes.some((found) => found.length > 0);
    const parts: Loaded[] = [];
    for (const [index, versions] of files.entries()) {
      const file = versions.at(-1)!;
      const isRouteFile = !onlyClasses && (isFile ? !hasClasses : this.isRouteFile(file, hasClasses));
      parts.push(isRouteFile ? await this.readFile(file, location) : await this.readControllers(classes[index]!));
    }
    return applyImport(merge(parts), settings);
  }

  /** Whether a file that a folder or glob found holds routes. A module among controllers is only their helper. */
  private isRouteFile(file: string, isAmongClasses: boolean): boolean {
    const isModule = SCRIPT.test(file) && !isAmongClasses && /\bexport\b.*\bdefault\b/.test(readText(file));
    return (YAML.test(file) || isModule) && this.reading.at(-1) !== realpathSync(file);
  }

  private classesOf(files: readonly string[]): ClassInfo[] {
    return files
      .filter((file) => SCRIPT.test(file))
      .flatMap((file) => {
        const classes = this.reflector.reflectFile(file).filter(({ kind }) => kind === 'class');
        const line =
          classes.length > 0
            ? 0
            : readText(file)
                .split('\n')
                .findIndex((text) => /^\s*@Route\(/.test(text)) + 1;
        if (line > 0) {
          const message = 'This class has @Route, but its file does not export it. Write "export class".';
          throw new RoutingError('invalid_route', message, { location: { file, line } });
        }
        return classes;
      });
  }

  /** Classes of the same name come from a file and from those that override it, and count as one controller. */
  private async readControllers(classes: readonly ClassInfo[]): Promise<Loaded> {
    const controllers: ControllerClass[] = [];
    for (const info of classes.filter(({ abstract }) => !abstract)) {
      controllers.push({ info, target: await this.reflector.load(info) });
    }
    const lineages = [...Map.groupBy(controllers, ({ info }) => info.shortName).values()];
    return { routes: lineages.flatMap((lineage) => controllerRoutes(lineage, this.readDecoration)), aliases: [] };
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
    ).flatMap((route) => withOwnSettings(route, value));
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
