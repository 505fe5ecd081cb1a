import { globSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { z } from 'zod';
import {
  ConfigError,
  entriesOf,
  findFile,
  isGlob,
  loadConfigFile,
  locationOf,
  validateConfig,
} from '../../config/index.ts';
import { didYouMean, displayPath, PartitaError, type SourceLocation } from '../../support/index.ts';
import { type ContainerBuilder, isClassName } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import { ParameterText } from '../values.ts';
import { expectMap } from './expectMap.ts';
import { parseParameterValue } from './parseValue.ts';
import { ServicesLoader } from './ServicesLoader.ts';

const importSchema = z.object({
  resource: z.string(),
  ignore_errors: z.union([z.boolean(), z.literal('not_found')]).optional(),
});
export const importsSchema = z.array(z.union([z.string(), importSchema])).nullish();

const OWN_KEYS = ['imports', 'parameters', 'services'];

/** The `when@<environment>` sections. Their keys are checked only where they load, since bundles differ there. */
function conditionalsOf(content: Record<string, unknown>): Map<string, Record<string, unknown>> {
  const keysIn = (map: object): string[] => Object.keys(map).filter((key) => key.startsWith('when@'));
  return new Map(
    keysIn(content).map((key) => {
      const section = expectMap(content[key], `"${key}"`, locationOf(content, key));
      const [nested] = keysIn(section);
      if (nested !== undefined || !/^when@[\w.-]+$/.test(key)) {
        const message =
          nested === undefined
            ? `"${key}" must name one environment, as "when@prod" does. Share a section through a YAML anchor.`
            : `"${nested}" stands inside "${key}". Move it to the top level.`;
        const location = nested === undefined ? locationOf(content, key) : locationOf(section, nested);
        throw new ConfigError('invalid_config', message, { location });
      }
      return [key, section];
    }),
  );
}

function inNaturalOrder(left: string, right: string): number {
  const [first, second] = [left, right].map((path) => path.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return first! < second! ? -1 : 1;
}

/** Loads config files into a builder: imports, parameters, services, `when@` sections and extensions' keys. */
export class ConfigLoader {
  private readonly loading: string[] = [];

  constructor(private readonly container: ContainerBuilder) {}

  async import(entry: z.output<typeof importSchema>, directory: string, location?: SourceLocation): Promise<void> {
    try {
      for (const file of this.filesOf(entry, directory, location)) {
        await this.loadFile(file, location);
      }
    } catch (error) {
      const isCircular = error instanceof ContainerError && error.code === 'circular_import';
      if (entry.ignore_errors !== true || isCircular || !(error instanceof PartitaError)) {
        throw error;
      }
    }
  }

  private filesOf(entry: z.output<typeof importSchema>, directory: string, location?: SourceLocation): string[] {
    const { resources, options } = this.container;
    const resource = String(this.container.resolveValue(new ParameterText(entry.resource, location)));
    let path = resolve(directory, resource);
    try {
      path = resource.startsWith('@') ? (options.locateResource?.(resource) ?? path) : path;
    } catch (error) {
      if (entry.ignore_errors) {
        return [];
      }
      throw new ContainerError('import_not_found', (error as Error).message, { location, cause: error });
    }
    const file = findFile(path);
    if (resource.endsWith('/') ? file !== undefined : file === undefined && isGlob(resource)) {
      return this.matchesOf(file ?? resource, directory, entry, location);
    }
    resources.addFile(path);
    if (file === undefined && !entry.ignore_errors) {
      const message = `Cannot import "${resource}": there is no file ${displayPath(path)}. Create it, or set "ignore_errors: not_found".`;
      throw new ContainerError('import_not_found', message, { location });
    }
    return file === undefined ? [] : [file];
  }

  /** The config files of a folder, or those that a glob names itself, with "9" before "10". */
  private matchesOf(
    pattern: string,
    directory: string,
    entry: z.output<typeof importSchema>,
    location?: SourceLocation,
  ): string[] {
    const isFolder = entry.resource.endsWith('/');
    const matches = this.container.resources.addGlob(pattern, directory);
    const folder = resolve(directory, pattern.replace(/[^/]*[*?{[].*/, ''));
    if (matches.length === 0 && !entry.ignore_errors && findFile(folder) === undefined) {
      const message = `Cannot import "${entry.resource}": there is no folder ${displayPath(folder)}. Create it, or set "ignore_errors: not_found".`;
      throw new ContainerError('import_not_found', message, { location });
    }
    const named = isFolder
      ? undefined
      : globSync(pattern, { cwd: directory }).map((match) => resolve(directory, match));
    return matches
      .filter((match) => /(?<!\.d)\.(ya?ml|json|m?[jt]s)$/.test(match) && match !== this.loading.at(-1))
      .filter((match) => !named?.some((other) => match.startsWith(other + sep)) || named.includes(match))
      .sort(inNaturalOrder);
  }

  private async loadFile(file: string, location: SourceLocation | undefined): Promise<void> {
    if (this.loading.includes(file)) {
      const cycle = [...this.loading.slice(this.loading.indexOf(file)), file].map(displayPath).join(' -> ');
      throw new ContainerError('circular_import', `Files import each other in a circle: ${cycle}. Remove one import.`, {
        location,
      });
    }
    this.loading.push(file);
    try {
      this.container.resources.addFile(file);
      const { environment } = this.container.options;
      const content = expectMap(await loadConfigFile(file, { environment }), 'A config file', { file });
      const conditionals = conditionalsOf(content);
      await this.loadSections(content, file);
      await this.loadSections(conditionals.get(`when@${environment}`) ?? {}, file);
    } finally {
      this.loading.pop();
    }
  }

  private async loadSections(content: Record<string, unknown>, file: string): Promise<void> {
    const extensionEntries = entriesOf(content).filter(([key]) => !OWN_KEYS.includes(key) && !key.startsWith('when@'));
    extensionEntries.forEach(([key]) => this.checkKey(key, locationOf(content, key)));

    const imports = validateConfig(importsSchema, content.imports, 'imports', locationOf(content, 'imports')) ?? [];
    for (const [position, entry] of imports.entries()) {
      const location = locationOf(content, 'imports', position);
      await this.import(typeof entry === 'string' ? { resource: entry } : entry, dirname(file), location);
    }

    const parameters = expectMap(content.parameters, '"parameters"', locationOf(content, 'parameters'));
    for (const [name, value] of entriesOf(parameters)) {
      const location = locationOf(parameters, name);
      if (name.startsWith('env(') && value !== null && typeof value !== 'string') {
        const message = `The default of ${name} must be text or null, as the variable is. Put it in quotes.`;
        throw new ConfigError('invalid_config', message, { location });
      }
      this.container.setParameter(name, parseParameterValue(value, location));
    }
    for (const [alias, config] of extensionEntries) {
      this.container.loadFromExtension(alias, config, locationOf(content, alias));
    }
    new ServicesLoader(this.container, file).load(
      expectMap(content.services, '"services"', locationOf(content, 'services')),
    );
  }

  private checkKey(key: string, location: SourceLocation | undefined): void {
    const known = [...OWN_KEYS, ...this.container.extensions.keys()];
    if (!known.includes(key)) {
      const hint = isClassName(key)
        ? ' If it is a service, indent it under "services".'
        : didYouMean(key, known) || ` Is its bundle registered in the kernel? Known keys: ${known.join(', ')}.`;
      throw new ConfigError('invalid_config', `Unknown top-level key "${key}".${hint}`, { location });
    }
  }
}
