import { semantics } from '../../expression-language/index.ts';
import { andThen, isPlainObject, isThenable, type MaybePromise } from '../../support/index.ts';
import { refuse } from '../TwigError.ts';
import { ready } from './waiting.ts';

const { describe, isTable, tableFrom, toKey } = semantics;

const MAX_DATA_DEPTH = 512;

export type Entry = [key: unknown, value: unknown];

function has(value: unknown, key: symbol): value is object {
  return typeof value === 'object' && value !== null && key in value && !(value instanceof String);
}

/** Lists, plain objects, Maps and everything else that JavaScript can iterate, but not text. */
export function isIterable(value: unknown): value is object {
  return isPlainObject(value) || has(value, Symbol.iterator) || has(value, Symbol.asyncIterator);
}

/** The keys and items of an iterable. One with an `entries()` method supplies its own keys. */
export function entriesOf(value: object): Entry[] {
  if (isPlainObject(value) && !(Symbol.iterator in value)) {
    return semantics.entriesOf(value);
  }
  const { entries } = value as { entries?: () => Iterable<Entry> };
  return typeof entries === 'function' && !(value instanceof Set)
    ? [...entries.call(value)]
    : [...(value as Iterable<unknown>)].map((item, index) => [index, item]);
}

export function valuesOf(value: object): unknown[] {
  return Array.isArray(value) ? value : entriesOf(value).map(([, item]) => item);
}

/** The value, if it can be iterated; otherwise an error that names `user`, such as `The filter "sort"`. */
export function iterable(value: unknown, user: string): object {
  return isIterable(value) ? value : refuse(`${user} needs a list or a map, and got ${describe(value)}.`);
}

/** A table in which integer keys count from 0 again, while other keys stay. */
export function renumber(entries: Iterable<Entry>): unknown {
  let next = 0;
  return tableFrom(Array.from(entries, ([key, value]) => [typeof key === 'number' ? next++ : key, value] as const));
}

/** Reads an async iterable into a list. Anything else stays as it is. */
export function collect(value: unknown): MaybePromise<unknown> {
  return has(value, Symbol.asyncIterator) && !(Symbol.iterator in value)
    ? Array.fromAsync(value as AsyncIterable<unknown>)
    : value;
}

/** Refuses data at a depth that only a circle explains. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DATA_DEPTH) {
    refuse(`The data is circular, or nests deeper than ${MAX_DATA_DEPTH} levels.`);
  }
}

/** Waits for the promises among the items of an iterable and, given its `depth`, for those of nested tables. */
export function settleItems(source: unknown, depth?: number): MaybePromise<unknown> {
  return andThen(collect(source), (value) => {
    if (!(depth === undefined ? isIterable(value) : isTable(value))) {
      return value;
    }
    checkDepth(depth ?? 0);
    const settleOne = (item: unknown): unknown => {
      const settled = isThenable(item) ? ready(item) : item;
      return depth === undefined ? settled : andThen(settled, (inner) => settleItems(inner, depth + 1));
    };
    if (Array.isArray(value)) {
      const items = value.map(settleOne);
      return items.some(isThenable) ? Promise.all(items) : value;
    }
    const entries = entriesOf(value as object);
    const items = entries.map(([, item]) => settleOne(item));
    const rebuild = (settled: unknown[]): unknown => tableFrom(entries.map(([key], index) => [key, settled[index]]));
    if (items.some(isThenable)) {
      return Promise.all(items).then(rebuild);
    }
    // An iterator can be read only once.
    return isTable(value) ? value : rebuild(items);
  });
}

interface Sequence {
  readonly keys: readonly unknown[] | undefined;
  readonly items: readonly unknown[];
}

/** What a `for` runs over. What cannot be iterated has no items. */
export function toSequence(source: unknown): MaybePromise<Sequence> {
  if (Array.isArray(source)) {
    return { keys: undefined, items: source };
  }
  return andThen(collect(source), (value) => {
    const entries = isIterable(value) ? entriesOf(value) : [];
    return { keys: entries.map(([key]) => key), items: entries.map(([, item]) => item) };
  });
}

/** A hash literal, from `[key, value]` for each entry and `[table]` for each spread. */
export function createHash(parts: ReadonlyArray<readonly unknown[]>): unknown {
  const entries: Entry[] = [];
  let next = 0;
  for (const part of parts) {
    const isSpread = part.length === 1;
    for (const [key, value] of isSpread ? entriesOf(iterable(part[0], '"..."')) : [[toKey(part[0]), part[1]]]) {
      const own = isSpread && typeof key === 'number' ? next : key;
      next = typeof own === 'number' ? Math.max(next, own + 1) : next;
      entries.push([own, value]);
    }
  }
  return tableFrom(entries);
}

/** A hash as variables, for `with` and `include`. */
export function toVariables(value: unknown): object {
  return isPlainObject(value)
    ? value
    : Object.fromEntries(entriesOf(iterable(value, 'Passing variables')) as Array<[string, unknown]>);
}
