import { isPlainObject } from '../support/index.ts';
import type { Path } from './Violation.ts';

const LOAD = Symbol.for('partita.load');
const MOST_LOADS = 1000;
const LONGEST_SHOWN = 200;

export function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether the value is an array, a set, a map or an entity collection. */
export function isList(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value && !ArrayBuffer.isView(value);
}

/** The items of a list or plain object, with their keys. */
export function itemsOf(value: unknown): Array<[string | number, unknown]> | undefined {
  if (!isList(value)) {
    return isPlainObject(value) ? Object.entries(value) : undefined;
  }
  const { entries } = value as { entries?: () => Iterable<[unknown, unknown]> };
  const pairs = typeof entries === 'function' && !(value instanceof Set) ? entries.call(value) : [...value].entries();
  return Array.from(pairs, ([key, item], position) => [
    typeof key === 'number' ? key : isObject(key) ? position : String(key),
    item,
  ]);
}

/** What loads an unloaded entity or collection, or what an error complains of. */
export function loaderOf(value: unknown): (() => Promise<unknown>) | undefined {
  const load: unknown = isObject(value) ? Reflect.get(value, LOAD) : undefined;
  return typeof load === 'function' ? () => load.call(value) as Promise<unknown> : undefined;
}

/** Runs `work` again whenever it fails on a relation that is not loaded, after loading that. */
export async function withLoading<T>(work: () => T, undo?: () => void): Promise<Awaited<T>> {
  for (let loads = 0; ; loads++) {
    try {
      return await work();
    } catch (error) {
      const load = loaderOf(error);
      if (load === undefined || loads === MOST_LOADS) {
        throw error;
      }
      undo?.();
      await load();
    }
  }
}

/** The steps of `lines[0].price`. */
export function parsePath(path: string | Path = []): Path {
  if (typeof path !== 'string') {
    return path;
  }
  return Array.from(path.matchAll(/\[([^\]]*)\]|[^.[]+/g), ([name, key]) =>
    key !== undefined && /^\d+$/.test(key) ? Number(key) : (key ?? name),
  );
}

export function readPath(object: unknown, path: string): unknown {
  return parsePath(path).reduce((value, step) => (isObject(value) ? Reflect.get(value, step) : undefined), object);
}

/** A value as a message shows it. */
export function formatValue(value: unknown): string {
  if (typeof value === 'string') {
    return `"${value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN).toWellFormed()}…` : value}"`;
  }
  if (value instanceof Date) {
    const text = value.toJSON() ?? 'an invalid date';
    return text.replace('T00:00:00.000Z', '').replace(/T(.{5})(?::00|(:\d\d))\.\d+Z/, ' $1$2 UTC');
  }
  return isObject(value) ? (isList(value) ? 'list' : 'object') : String(value);
}
