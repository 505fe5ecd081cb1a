import { mapLocated } from '../../config/index.ts';
import { formatLocation, isPlainObject, PartitaError } from '../../support/index.ts';
import { ContainerError, type ContainerErrorCode } from '../ContainerError.ts';
import type { Arguments, Definition } from '../Definition.ts';
import { ParameterMap } from '../ParameterBag.ts';
import { ClosureValue, IteratorValue, LocatorValue } from '../values.ts';

/** `"mailer" (config/services.yml:12)` */
export function describeService(id: string, { location }: Pick<Definition, 'location'>): string {
  return location === undefined ? `"${id}"` : `"${id}" (${formatLocation(location)})`;
}

export function definitionError(
  id: string,
  definition: Definition,
  problem: string,
  code: ContainerErrorCode = 'invalid_definition',
): ContainerError {
  return new ContainerError(code, `The service ${describeService(id, definition)} ${problem}`, {
    location: definition.location,
  });
}

/** Gives the flags that are still open the values of `_defaults`. */
export function applyDefaults(definition: Definition): void {
  definition.public ??= definition.defaults?.public;
  definition.autowire ??= definition.defaults?.autowire;
}

/** Keeps an error with its definition, to be thrown if the service turns out to be needed. */
export function keepError(id: string, definition: Definition, error: unknown): void {
  if (!(error instanceof PartitaError)) {
    throw error;
  }
  if (error.location === undefined) {
    const code = error instanceof ContainerError ? error.code : 'invalid_definition';
    definition.errors.push(definitionError(id, definition, `cannot be made. ${error.message}`, code));
  } else {
    definition.errors.push(error);
  }
}

/** Rebuilds a value with `replace` applied to each of its leaves. */
export function mapValue(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  const recurse = (entry: unknown): unknown => mapValue(entry, replace);
  if (Array.isArray(value) || isPlainObject(value)) {
    return mapLocated(value, recurse);
  }
  if (value instanceof Map) {
    return new Map([...value].map(([key, entry]) => [key, recurse(entry)]));
  }
  if (value instanceof ParameterMap || value instanceof LocatorValue) {
    const entries = recurse(value.entries) as Record<string, unknown>;
    return value instanceof ParameterMap ? new ParameterMap(entries) : new LocatorValue(entries);
  }
  if (value instanceof IteratorValue) {
    return new IteratorValue(recurse(value.items));
  }
  return value instanceof ClosureValue ? new ClosureValue(recurse(value.target), value.isAttempt) : replace(value);
}

/** Applies `replace` to each leaf of every value in a definition. */
export function replaceValues(definition: Definition, replace: (leaf: unknown) => unknown): void {
  definition.arguments = mapValue(definition.arguments, replace) as Arguments;
  definition.properties = mapValue(definition.properties, replace) as Definition['properties'];
  definition.calls = definition.calls.map((call) => ({
    ...call,
    arguments: mapValue(call.arguments, replace) as Arguments,
  }));
  definition.factory = mapValue(definition.factory, replace) as Definition['factory'];
  definition.configurator = mapValue(definition.configurator, replace) as Definition['configurator'];
}
