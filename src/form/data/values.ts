import { isPlainObject } from '../../support/index.ts';

const LOAD = Symbol.for('partita.load');

type Loadable = { [LOAD]?: () => Promise<unknown> } | null | undefined;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** A plain object or an array. Forms never change one: they make another. */
export function isTable(value: unknown): value is Record<string, unknown> {
  return Array.isArray(value) || isPlainObject(value);
}

/** An array, a `Set` or a collection. */
export function isList(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value && !(value instanceof Map) && !ArrayBuffer.isView(value);
}

export function isScalar(value: unknown): value is string | number | bigint | boolean {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
}

export function isSame(first: unknown, second: unknown): boolean {
  if (first instanceof Date && second instanceof Date) {
    return first.getTime() === second.getTime();
  }
  if (Array.isArray(first) && Array.isArray(second)) {
    return first.length === second.length && first.every((item, index) => isSame(item, second[index]));
  }
  return first === second;
}

/** Loads an entity or a collection that is not loaded yet. */
export async function loaded<T>(value: T): Promise<T> {
  await (value as Loadable)?.[LOAD]?.();
  return value;
}

/** Reads, and tries again after loading whatever the reading found missing. */
export async function withLoading<T>(read: () => T): Promise<Awaited<T>> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await read();
    } catch (error) {
      if ((error as Loadable)?.[LOAD] === undefined || attempts === 100) {
        throw error;
      }
      await loaded(error);
    }
  }
}
