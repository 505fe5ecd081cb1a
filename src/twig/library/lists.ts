import { randomInt } from 'node:crypto';
import { semantics } from '../../expression-language/index.ts';
import { andThen } from '../../support/index.ts';
import type { TwigFilter } from '../extension/TwigCallable.ts';
import { hasAttribute, getAttribute } from '../runtime/attributes.ts';
import {
  collect,
  createHash,
  entriesOf,
  type Entry,
  isIterable,
  iterable,
  renumber,
  settleItems,
  valuesOf,
} from '../runtime/collections.ts';
import { type Arrow, arrow, countOf, spaceship } from '../runtime/operators.ts';
import { attempt, drive, type Task, wait } from '../runtime/waiting.ts';
import { refuse } from '../TwigError.ts';
import { defineFilter } from './define.ts';
import { toInteger } from './numbers.ts';
import { charactersOf } from './strings.ts';

const { isStringable, isTruthy, tableFrom, toNumber, toText } = semantics;

const MAX_BATCH = 1_000_000;

type Filter = (value: unknown, ...settings: unknown[]) => unknown;

/** Reads an async iterable first. */
function collecting(filter: Filter): Filter {
  return (source, ...settings) => andThen(collect(source), (value) => filter(value, ...settings));
}

function isFlatList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item !== 'object');
}

/** For a filter that looks at the items themselves: waits for those that are promises. */
function settling(filter: Filter): Filter {
  const waiting: Filter = (source, ...settings) =>
    andThen(settleItems(source), (value) => attempt(() => filter(value, ...settings)));
  return (source, ...settings) => (isFlatList(source) ? filter : waiting)(source, ...settings);
}

/** A filter that calls an arrow function for the entries of its input. */
function iterating(
  signature: string,
  run: (entries: Entry[], callback: Arrow, extra: unknown) => Task<unknown>,
): TwigFilter {
  const user = `The filter "${signature.split('(')[0]}"`;
  return defineFilter(
    signature,
    collecting((value, callback, extra) =>
      drive(run(entriesOf(iterable(value, user)), arrow(callback, user), extra ?? null)),
    ),
  );
}

function rebuild(entries: Entry[], preserveKeys: unknown): unknown {
  return isTruthy(preserveKeys) ? tableFrom(entries) : renumber(entries);
}

function cut<T>(items: readonly T[], start: unknown, length: unknown): T[] {
  const from = toInteger(start) < 0 ? Math.max(0, items.length + toInteger(start)) : toInteger(start);
  const count = length === null || length === undefined ? Infinity : toInteger(length);
  return items.slice(from, count < 0 ? count : from + count);
}

function slice(value: unknown, start: unknown, length: unknown, preserveKeys: unknown): unknown {
  if (Array.isArray(value) && !isTruthy(preserveKeys)) {
    return cut(value, start, length);
  }
  return isIterable(value)
    ? rebuild(cut(entriesOf(value), start, length), preserveKeys)
    : cut(charactersOf(toText(value)), start, length).join('');
}

function itemAt(value: unknown, index: number): unknown {
  if (!isIterable(value)) {
    return charactersOf(toText(value)).at(index) ?? '';
  }
  const items = valuesOf(value);
  return items.length === 0 ? false : items.at(index);
}

function length(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.length;
  }
  if (typeof value !== 'object' || value === null) {
    return charactersOf(toText(value)).length;
  }
  return andThen(countOf(value), (count) => count ?? (isStringable(value) ? length(toText(value)) : 1));
}

function join(value: unknown, glue: unknown, and: unknown = null): string {
  const items = Array.isArray(value) || isIterable(value) ? valuesOf(value) : [value];
  let text = '';
  for (let index = 0; index < items.length; index++) {
    const separator = index === 0 ? '' : index === items.length - 1 ? (and ?? glue) : glue;
    text += toText(separator) + toText(items[index]);
  }
  return text;
}

/** A merge sort, because `Array.sort` cannot wait for a comparison. */
function* sortWith(entries: Entry[], compare: Arrow): Task<Entry[]> {
  if (entries.length < 2) {
    return entries;
  }
  const left = yield* sortWith(entries.slice(0, entries.length >> 1), compare);
  const right = yield* sortWith(entries.slice(entries.length >> 1), compare);
  const merged: Entry[] = [];
  let taken = 0;
  for (const entry of left) {
    while (taken < right.length && toNumber(yield* wait(compare(entry[1], right[taken]![1]))) > 0) {
      merged.push(right[taken++]!);
    }
    merged.push(entry);
  }
  return merged.concat(right.slice(taken));
}

function sort(value: unknown, compare: unknown = null): unknown {
  const entries = entriesOf(iterable(value, 'The filter "sort"'));
  return compare === null
    ? tableFrom(entries.sort(([, left], [, right]) => spaceship(left, right)))
    : andThen(drive(sortWith(entries, arrow(compare, 'The filter "sort"'))), tableFrom);
}

function merge(value: unknown, ...others: unknown[]): unknown {
  const tables = [value, ...others].map((table) => iterable(table, 'The filter "merge"'));
  return tables.every(Array.isArray) ? tables.flat() : renumber(tables.flatMap(entriesOf));
}

function batch(value: unknown, size: unknown, fill: unknown = null, preserveKeys: unknown = true): unknown[] {
  const entries = entriesOf(iterable(value, 'The filter "batch"'));
  const width = Math.ceil(toNumber(size));
  if (!(width >= 1 && width <= MAX_BATCH)) {
    refuse(`The size of a batch is between 1 and ${MAX_BATCH}.`);
  }
  return Array.from({ length: Math.ceil(entries.length / width) }, (_, index) => {
    const taken = entries.slice(index * width, (index + 1) * width);
    const row = isTruthy(preserveKeys) ? taken : taken.map(([, item], position): Entry => [position, item]);
    let next = row.reduce((highest, [key]) => (typeof key === 'number' ? Math.max(highest, key + 1) : highest), 0);
    while (fill !== null && row.length < width) {
      row.push([next++, fill]);
    }
    return tableFrom(row);
  });
}

function* column(rows: unknown[], name: unknown, index: unknown, zone: string): Task<unknown> {
  const entries: Entry[] = [];
  const read = (row: unknown, key: unknown): unknown => getAttribute(row, key, 'any', [], false, zone);
  for (const row of rows) {
    if (name === null || (yield* wait(hasAttribute(row, name, 'any')))) {
      const key = index === null ? null : yield* wait(read(row, index));
      entries.push([key, name === null ? row : yield* wait(read(row, name))]);
    }
  }
  return createHash(entries.map(([key, item]) => (key === null ? [[item]] : [key, item])));
}

function shuffle(value: unknown): unknown {
  const items = isIterable(value) ? [...valuesOf(value)] : charactersOf(toText(value));
  for (let index = items.length - 1; index > 0; index--) {
    const other = randomInt(index + 1);
    [items[index], items[other]] = [items[other], items[index]];
  }
  return isIterable(value) ? items : items.join('');
}

export function listFilters(zone: string): TwigFilter[] {
  return [
    defineFilter('length', length),
    defineFilter(
      'first',
      collecting((value) => itemAt(value, 0)),
    ),
    defineFilter(
      'last',
      collecting((value) => itemAt(value, -1)),
    ),
    defineFilter(
      'keys',
      collecting((value) => (isIterable(value) ? entriesOf(value).map(([key]) => key) : [])),
    ),
    defineFilter('slice(start, length?, preserve_keys?)', collecting(slice)),
    defineFilter(
      'reverse(preserve_keys?)',
      collecting((value, preserveKeys) =>
        isIterable(value)
          ? rebuild(entriesOf(value).toReversed(), preserveKeys)
          : charactersOf(toText(value)).reverse().join(''),
      ),
    ),
    defineFilter('merge(values, ...more)', collecting(merge)),
    defineFilter('batch(size, fill?, preserve_keys?)', collecting(batch)),
    defineFilter('shuffle', collecting(shuffle)),
    defineFilter('join(glue?, and?)', settling(join)),
    defineFilter('sort(arrow?)', settling(sort)),
    defineFilter(
      'column(name, index?)',
      settling((value, name, index = null) =>
        drive(column(valuesOf(iterable(value, 'The filter "column"')), name, index, zone)),
      ),
    ),
    iterating('map(arrow)', function* (entries, callback) {
      const mapped: Entry[] = [];
      for (const [key, item] of entries) {
        mapped.push([key, yield* wait(callback(item, key))]);
      }
      return tableFrom(mapped);
    }),
    iterating('filter(arrow)', function* (entries, callback) {
      const kept: Entry[] = [];
      for (const [key, item] of entries) {
        if (isTruthy(yield* wait(callback(item, key)))) {
          kept.push([key, item]);
        }
      }
      return tableFrom(kept);
    }),
    iterating('find(arrow)', function* (entries, callback) {
      for (const [key, item] of entries) {
        if (isTruthy(yield* wait(callback(item, key)))) {
          return item;
        }
      }
      return null;
    }),
    iterating('reduce(arrow, initial?)', function* (entries, callback, initial) {
      let carry = initial;
      for (const [key, item] of entries) {
        carry = yield* wait(callback(carry, item, key));
      }
      return carry;
    }),
  ];
}
