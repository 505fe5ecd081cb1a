import { ConfigError, entriesOf, locationOf, TaggedValue, validateConfig } from '../../config/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';
import {
  type Arguments,
  type Binding,
  type Callable,
  Definition,
  type MethodCall,
  type TagAttributes,
} from '../Definition.ts';
import type { Reference } from '../values.ts';
import { parseParameterValue, parseValue } from './parseValue.ts';
import { callSchema, type ServiceConfig, serviceSchema } from './serviceSchemas.ts';

type Place = SourceLocation | undefined;

function invalid(message: string, location: Place): ConfigError {
  return new ConfigError('invalid_config', message, { location });
}

/** The warning that a `deprecated` key stands for. */
export function deprecationOf(config: ServiceConfig['deprecated']): string | undefined {
  if (typeof config !== 'object') {
    return config;
  }
  return `Since ${config.package} ${config.version}: ${config.message ?? 'The service "%service_id%" is deprecated.'}`;
}

/** Reads one argument as config writes it. */
export function parseArgument(value: unknown, location: Place): unknown {
  return parseValue(value, location, (config, place) => {
    validateConfig(serviceSchema, config, '!service', place);
    return parseDefinition(config as ServiceConfig, place);
  });
}

function parseEntries(map: object | undefined): Array<[string, unknown]> {
  return entriesOf((map ?? {}) as Record<string, unknown>).map(([key, value]) => [
    key,
    parseArgument(value, locationOf(map, key)),
  ]);
}

function parseArguments(values: object | undefined): Arguments {
  return new Map(parseEntries(values).map(([key, value]) => [/^\d+$/.test(key) ? Number(key) : key, value]));
}

function parseCall(call: unknown, location: Place): MethodCall {
  let config = call;
  if (Array.isArray(call)) {
    config = { method: call[0], arguments: call[1] ?? [], returns_clone: call[2] };
  } else if (isPlainObject(call) && !('method' in call) && Object.keys(call).length === 1) {
    const [method, values] = Object.entries(call)[0]!;
    const isClone = values instanceof TaggedValue && values.tag === 'returns_clone';
    config = { method, arguments: (isClone ? values.value : values) ?? [], returns_clone: isClone };
  }
  const { method, returns_clone } = validateConfig(callSchema, config, 'calls', location);
  const values = parseArguments((config as { arguments?: object }).arguments);
  return { method, arguments: values, returnsClone: returns_clone, location };
}

function parseTag(tag: unknown, location: Place): Definition['tags'][number] {
  let { name, ...attributes } = isPlainObject(tag) ? tag : { name: tag };
  const [only, ...others] = Object.entries(attributes);
  if (name === undefined && only !== undefined && others.length === 0 && isPlainObject(only[1])) {
    [name, attributes] = [only[0], only[1]];
  }
  if (typeof name !== 'string' || name === '') {
    throw invalid('A tag needs a name. Write "app.handler" or "{ name: app.handler, priority: 1 }".', location);
  }
  return { name, attributes: parseParameterValue(attributes, location) as TagAttributes };
}

function parseCallable(
  config: ServiceConfig['factory'],
  definition: Definition,
  location: Place,
): Callable | undefined {
  if (String(config).startsWith('@=')) {
    throw invalid(`A factory or configurator cannot be an expression. Name a service: ['@id', method].`, location);
  }
  if (String(config).startsWith('@!')) {
    throw invalid(`A factory or configurator is always needed. Write '@id' without "!".`, location);
  }
  if (typeof config === 'string' && !config.includes('::')) {
    return config.startsWith('@') ? (parseArgument(config, location) as Reference) : config;
  }
  const [target, method] = typeof config === 'string' ? config.split('::') : (config ?? []);
  if (method === undefined) {
    return undefined;
  }
  const isClass = typeof target === 'string' && !target.startsWith('@');
  return [(isClass ? target : (parseArgument(target, location) ?? definition.class)) as string, method];
}

function parseBindings(config: ServiceConfig['bind']): Map<string, Binding> {
  return new Map(parseEntries(config).map(([key, value]) => [key, { value, location: locationOf(config, key) }]));
}

/** Turns a validated entry of `services` into a definition. It takes the entry as loaded, which knows its lines. */
export function parseDefinition(config: ServiceConfig, location: Place, defaultClass?: string): Definition {
  const definition = new Definition(config.class ?? defaultClass);
  const placeOf = (...path: PropertyKey[]): Place => locationOf(config, ...path) ?? location;
  Object.assign(definition, {
    location,
    parent: config.parent,
    public: config.public,
    shared: config.shared,
    lazy: config.lazy,
    autowire: config.autowire,
    autoconfigure: config.autoconfigure,
    dispose: config.dispose,
    abstract: config.abstract ?? false,
    synthetic: config.synthetic ?? false,
    deprecated: deprecationOf(config.deprecated),
    arguments: parseArguments(config.arguments),
    properties: new Map(parseEntries(config.properties)),
    bindings: parseBindings(config.bind),
    calls: config.calls?.map((call, position) => parseCall(call, placeOf('calls', position))) ?? [],
    tags: config.tags?.map((tag, position) => parseTag(tag, placeOf('tags', position))) ?? [],
    factory: parseCallable(config.factory, definition, placeOf('factory')),
    configurator: parseCallable(config.configurator, definition, placeOf('configurator')),
  } satisfies Partial<Definition>);

  for (const key of ['parent', 'decorates'] as const) {
    if (config[key]?.startsWith('@')) {
      throw invalid(`"${key}" takes a service id without "@". Write ${config[key].slice(1)}.`, placeOf(key));
    }
  }
  const stray = Object.keys(config).find((key) => key.startsWith('decoration_'));
  if (config.decorates !== undefined) {
    const { decoration_on_invalid: onInvalid } = config;
    definition.decorates = {
      id: config.decorates,
      priority: config.decoration_priority,
      innerName: config.decoration_inner_name,
      onInvalid: onInvalid === null ? 'null' : onInvalid,
    };
  } else if (stray !== undefined) {
    throw invalid(`"${stray}" has no effect without "decorates". Add that key, or remove this one.`, placeOf(stray));
  }
  return definition;
}
