import { semantics } from '../../expression-language/index.ts';
import { andThen, type MaybePromise } from '../../support/index.ts';
import { Markup } from '../Markup.ts';
import { refuse } from '../TwigError.ts';
import { collect, entriesOf, isIterable, iterable, settleItems, valuesOf } from './collections.ts';
import { attempt, drive, isUnloaded, type Task, wait } from './waiting.ts';

const { binaryOperations: shared, compare, describe, isStringable, isTable, isTruthy, orderOf, toText } = semantics;

export type Arrow = (...values: unknown[]) => unknown;

/** The value, if it is an arrow function; otherwise an error that names `user`. */
export function arrow(value: unknown, user: string): Arrow {
  return typeof value === 'function'
    ? (value as Arrow)
    : refuse(`${user} needs an arrow function such as item => item.id, and got ${describe(value)}.`);
}

function unwrap(value: unknown): unknown {
  return value instanceof Markup ? value.toString() : value;
}

function isIn(needle: unknown, haystack: unknown): MaybePromise<boolean> {
  const value = unwrap(needle);
  const container = unwrap(haystack);
  if (typeof container === 'string') {
    return ['string', 'number', 'bigint'].includes(typeof value) && container.includes(toText(value));
  }
  const isObject = typeof value === 'object' && value !== null && !isTable(value) && !(value instanceof Date);
  const matches = (item: unknown): boolean => (isObject ? item === value : compare(value, item) === 0);
  return isIterable(container) && andThen(settleItems(container), (items) => valuesOf(items as object).some(matches));
}

function* hasItem(source: unknown, test: unknown, wanted: boolean, user: string): Task<boolean> {
  for (const [key, item] of entriesOf(iterable(yield* wait(collect(source)), user))) {
    if (isTruthy(yield* wait(arrow(test, user)(item, key))) === wanted) {
      return true;
    }
  }
  return false;
}

function onText(test: (text: string, part: string) => boolean): (left: unknown, right: unknown) => boolean {
  return (left, right) => {
    const [text, part] = [unwrap(left), unwrap(right)];
    return typeof text === 'string' && typeof part === 'string' && test(text, part);
  };
}

/** The order of two values as -1, 0 or 1. */
export function spaceship(left: unknown, right: unknown): number {
  const order = orderOf(left, right);
  return Number.isNaN(order) ? 1 : order;
}

export const operators: Readonly<Record<string, (left: unknown, right: unknown) => unknown>> = {
  ...shared,
  '~': (left, right) =>
    typeof left === 'object' || typeof right === 'object'
      ? attempt(() => shared['~'](left, right))
      : shared['~'](left, right),
  '//': (left, right) => Math.floor(shared['/'](left, right)),
  '<=>': spaceship,
  'b-and': shared['&'],
  'b-or': shared['|'],
  'b-xor': shared['^'],
  matches: (left, right) => Number(shared.matches(left, right)),
  in: isIn,
  'not in': (left, right) => andThen(isIn(left, right), (found) => !found),
  'starts with': onText((text, part) => text.startsWith(part)),
  'ends with': onText((text, part) => text.endsWith(part)),
  'has some': (left, right) => drive(hasItem(left, right, true, '"has some"')),
  'has every': (left, right) => andThen(drive(hasItem(left, right, false, '"has every"')), (found) => !found),
};

/** How many items an object has, or undefined when it is no collection. An unloaded collection counts itself. */
export function countOf(value: object): MaybePromise<number | undefined> {
  if (Array.isArray(value)) {
    return value.length;
  }
  if (value instanceof Map || value instanceof Set) {
    return value.size;
  }
  if (!isIterable(value)) {
    return undefined;
  }
  const { count } = value as { count?: () => MaybePromise<number> };
  if (isUnloaded(value) && typeof count === 'function') {
    return count.call(value);
  }
  return andThen(collect(value), (items) => entriesOf(items as object).length);
}

/** Null, false, `''`, and whatever has no items or no text. */
export function isEmpty(value: unknown): MaybePromise<boolean> {
  if (typeof value !== 'object' || value === null) {
    return value === '' || value === false || value === null || value === undefined;
  }
  return andThen(countOf(value), (count) =>
    count === undefined ? isStringable(value) && toText(value) === '' : count === 0,
  );
}
