import { setOwn, type SourceLocation } from '../support/index.ts';

interface Origin {
  readonly self: SourceLocation | undefined;
  /** In the order of the file, which an object loses for keys that look like integers. */
  readonly keys: Map<string, SourceLocation | undefined>;
}

const origins = new WeakMap<object, Origin>();

/** Starts the record of where a map or list was written, and returns the places of its keys to fill. */
export function locate(collection: object, self: SourceLocation | undefined): Origin['keys'] {
  const keys: Origin['keys'] = new Map();
  origins.set(collection, { self, keys });
  return keys;
}

/** Where a loaded map or list was written; with a path, where its deepest existing entry was. */
export function locationOf(value: unknown, ...path: PropertyKey[]): SourceLocation | undefined {
  if (typeof value !== 'object' || value === null) {
    return undefined;
  }
  const origin = origins.get(value);
  const [key, ...rest] = path;
  if (key === undefined || !Object.hasOwn(value, key)) {
    return origin?.self;
  }
  const deeper = rest.length > 0 ? locationOf(Reflect.get(value, key), ...rest) : undefined;
  return deeper ?? origin?.keys.get(String(key)) ?? origin?.self;
}

/** The entries of a loaded map in the order in which they were written. */
export function entriesOf<T>(map: Readonly<Record<string, T>>): Array<[string, T]> {
  const keys = new Set([...(origins.get(map)?.keys.keys() ?? []), ...Object.keys(map)]);
  return [...keys].filter((key) => Object.hasOwn(map, key)).map((key) => [key, map[key] as T]);
}

/** Copies a loaded map or list with changed values, and keys if wanted, and keeps its locations and order. */
export function mapLocated(
  collection: readonly unknown[] | Readonly<Record<string, unknown>>,
  mapValue: (value: unknown, location: SourceLocation | undefined) => unknown,
  mapKey: (key: string, location: SourceLocation | undefined) => string = (key) => key,
): unknown {
  const isList = Array.isArray(collection);
  const copy = (isList ? [] : {}) as Record<string, unknown>;
  const places = locate(copy, locationOf(collection));
  for (const [key, value] of entriesOf(collection as Record<string, unknown>)) {
    const location = locationOf(collection, key);
    const newKey = isList ? key : mapKey(key, location);
    setOwn(copy, newKey, mapValue(value, location));
    places.set(newKey, location);
  }
  return copy;
}
