import { dirname } from 'node:path';
import type { z } from 'zod';
import { ConfigError, entriesOf, locationOf, validateConfig } from '../../config/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';
import { type ContainerBuilder, isClassName } from '../ContainerBuilder.ts';
import { Definition } from '../Definition.ts';
import { deprecationOf, parseDefinition } from './DefinitionParser.ts';
import { discoverClasses } from './discoverClasses.ts';
import { expectMap } from './expectMap.ts';
import {
  aliasSchema,
  defaultsSchema,
  folderSchema,
  instanceofSchema,
  type ServiceConfig,
  serviceSchema,
} from './serviceSchemas.ts';

type Place = SourceLocation | undefined;

/** `id: ~`, `id: '@other'`, `id: [arguments]` and `id: { $name: value }` in their long forms. */
function expandShortForm(entry: unknown): unknown {
  if (typeof entry === 'string' && entry.startsWith('@')) {
    return { alias: entry.slice(1) };
  }
  const keys = isPlainObject(entry) ? Object.keys(entry) : [];
  const isArguments = Array.isArray(entry) || (keys.length > 0 && keys.every((key) => /[$\\#]/.test(key)));
  return isArguments ? { arguments: entry } : (entry ?? {});
}

/** A key that is left empty, as when its lines are commented out, counts as not written. */
function dropEmptyKeys(config: Record<string, unknown>): void {
  for (const [key, value] of Object.entries(config)) {
    const isEmpty =
      value === null || ((Array.isArray(value) || isPlainObject(value)) && Object.keys(value).length === 0);
    if (isEmpty && Object.hasOwn(serviceSchema.shape, key) && key !== 'decoration_on_invalid') {
      delete config[key];
    }
  }
}

/** Loads the `services` section of one file. */
export class ServicesLoader {
  private defaults = new Definition();

  constructor(
    private readonly container: ContainerBuilder,
    private readonly file: string,
  ) {}

  load(services: Record<string, unknown>): void {
    const sectionOf = (key: string): Record<string, unknown> =>
      expectMap(services[key], `"${key}"`, locationOf(services, key));
    this.defaults = this.parse(defaultsSchema, '_defaults', sectionOf('_defaults'), locationOf(services, '_defaults'));
    const conditionals = sectionOf('_instanceof');
    for (const [type, config] of entriesOf(conditionals)) {
      const template = this.parse(instanceofSchema, `_instanceof.${type}`, config, locationOf(conditionals, type));
      this.container.state.templates.push({ type, template, file: this.file });
    }
    for (const [id, entry] of entriesOf(services)) {
      if (id !== '_defaults' && id !== '_instanceof') {
        this.loadEntry(id, expandShortForm(entry), locationOf(services, id));
      }
    }
  }

  private loadEntry(id: string, config: unknown, location: Place): void {
    if (id.startsWith('_') || typeof config === 'string') {
      const message = id.startsWith('_')
        ? `A service id cannot start with "_". The special keys are "_defaults" and "_instanceof".`
        : `"${id}" is set to text. Write '@${String(config)}' for an alias, or "{ class: ${String(config)} }" for a service.`;
      throw new ConfigError('invalid_config', message, { location });
    }
    if (id === 'service_container') {
      throw new ConfigError('invalid_config', `"${id}" is the container itself. Choose another id.`, { location });
    }
    if (isPlainObject(config) && 'alias' in config) {
      const alias = validateConfig(aliasSchema, config, `services.${id}`, location);
      if (this.container.idOf(alias.alias) === this.container.idOf(id)) {
        const message = `"${id}" is an alias of itself. Point it at another service, or write "${id}: ~" to define it.`;
        throw new ConfigError('invalid_config', message, { location });
      }
      const entry = this.container.setAlias(id, alias.alias, { public: alias.public ?? this.defaults.public });
      Object.assign(entry, { location, deprecated: deprecationOf(alias.deprecated) });
    } else if (isPlainObject(config) && ('resource' in config || id.endsWith('\\'))) {
      this.loadFolder(id, config, location);
    } else {
      const defaultClass = isClassName(id) && !(isPlainObject(config) && 'parent' in config) ? id : undefined;
      const definition = this.parse(serviceSchema, id, config, location, defaultClass);
      if (definition.parent !== undefined && definition.class === undefined && isClassName(id)) {
        definition.class = this.container.reflector.find(id)?.name;
      }
      this.container.setDefinition(id, this.withDefaults(definition));
    }
  }

  private loadFolder(prefix: string, config: Record<string, unknown>, location: Place): void {
    dropEmptyKeys(config);
    const { resource, exclude } = validateConfig(folderSchema, config, `services.${prefix}`, location);
    const { bindings } = parseDefinition(config, location);
    const folder = { prefix, resource, exclude: [exclude ?? []].flat(), directory: dirname(this.file), location };
    for (const name of discoverClasses(this.container, folder)) {
      const definition = Object.assign(parseDefinition(config, location, name), { bindings, discovered: true });
      // What is written out wins over what is found, in whichever order they stand.
      if (!this.container.has(name) || this.container.definitions.get(name)?.discovered) {
        this.container.setDefinition(name, this.withDefaults(definition));
      }
    }
  }

  private parse(schema: z.ZodType, id: string, config: unknown, location: Place, defaultClass?: string): Definition {
    if (isPlainObject(config)) {
      dropEmptyKeys(config);
    }
    validateConfig(schema, config, `services.${id}`, location);
    return parseDefinition(config as ServiceConfig, location, defaultClass);
  }

  private withDefaults(definition: Definition): Definition {
    const { defaults } = this;
    definition.defaults = defaults;
    definition.autoconfigure ??= defaults.autoconfigure;
    definition.tags.push(...(definition.abstract ? [] : defaults.tags));
    definition.bindings = new Map([...defaults.bindings, ...definition.bindings]);
    return definition;
  }
}
