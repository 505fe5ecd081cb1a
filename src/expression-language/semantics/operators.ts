import { setOwn } from '../../support/index.ts';
import { compare, isIdentical, orderOf } from './compare.ts';
import { toRegExp } from './toRegExp.ts';
import { entriesOf, isNumeric, isTable, isTruthy, refuse, type Table, toNumber, toText } from './values.ts';

export { compare, isIdentical, orderOf };

const MAX_RANGE = 1_000_000;

/** The simplest table that keeps the entries in order: a list, else a plain object, else a Map. */
export function tableFrom(entries: Iterable<readonly [unknown, unknown]>): Table {
  const map = new Map(entries);
  const keys = [...map.keys()];
  if (keys.every((key, index) => key === index)) {
    return [...map.values()];
  }
  if (keys.some((key) => typeof key !== 'string' && typeof key !== 'number')) {
    return map;
  }
  const object: Record<string, unknown> = {};
  map.forEach((value, key) => setOwn(object, String(key), value));
  const objectKeys = Object.keys(object);
  return keys.every((key, index) => String(key) === objectKeys[index]) ? object : map;
}

function isWord(value: unknown): value is string {
  return typeof value === 'string' && value !== '' && !isNumeric(value);
}

/** The numbers or letters from `low` to `high`, both included, upwards or downwards. */
export function range(low: unknown, high: unknown, step: unknown = 1): unknown[] {
  if (isWord(low) && isWord(high)) {
    return range(low.codePointAt(0), high.codePointAt(0), step).map((code) =>
      String.fromCodePoint(Math.trunc(code as number)),
    );
  }
  const [start, end] = [low, high].map((bound) => (isWord(bound) || bound === '' ? 0 : toNumber(bound)));
  const stride = Math.abs(toNumber(step));
  if (stride === 0) {
    refuse('The step of a range cannot be 0.');
  }
  const length = Math.floor(Math.abs(end! - start!) / stride + 1e-9) + 1;
  if (!(length <= MAX_RANGE)) {
    refuse(`The range has ${length} items, and the limit is ${MAX_RANGE}. Compare with its bounds instead.`);
  }
  const items: number[] = [];
  for (let index = 0; index < length; index++) {
    items.push(start! + index * (start! <= end! ? stride : -stride));
  }
  return items;
}

function add(left: unknown, right: unknown): unknown {
  if (typeof left === 'object' && isTable(left) && isTable(right)) {
    const own = new Map(entriesOf(left));
    return tableFrom([...own, ...entriesOf(right).filter(([key]) => !own.has(key))]);
  }
  return toNumber(left) + toNumber(right);
}

function divisor(value: number): number {
  return value === 0 ? refuse('Cannot divide by zero.') : value;
}

function bits(operate: (left: bigint, right: bigint) => bigint): (left: unknown, right: unknown) => number {
  const toBits = (value: unknown): bigint => {
    const number = typeof value === 'bigint' ? value : Math.trunc(toNumber(value));
    return typeof number === 'bigint' || Number.isFinite(number) ? BigInt(number) : 0n;
  };
  return (left, right) => Number(BigInt.asIntN(64, operate(toBits(left), toBits(right))));
}

function shift(distance: bigint): bigint {
  if (distance < 0n) {
    refuse('Cannot shift by a negative number of bits.');
  }
  return distance > 64n ? 64n : distance;
}

/** The operators that always evaluate both operands, and mean the same in expressions and templates. */
export const binaryOperations = {
  '+': add,
  '-': (left, right) => toNumber(left) - toNumber(right),
  '*': (left, right) => toNumber(left) * toNumber(right) + 0,
  '/': (left, right) => toNumber(left) / divisor(toNumber(right)) + 0,
  '%': (left, right) => (Math.trunc(toNumber(left)) % divisor(Math.trunc(toNumber(right)))) + 0,
  '**': (left, right) => toNumber(left) ** toNumber(right),
  '~': (left, right) => toText(left) + toText(right),
  '..': (left, right) => range(left, right),
  '==': (left, right) => compare(left, right) === 0,
  '!=': (left, right) => compare(left, right) !== 0,
  '===': isIdentical,
  '!==': (left, right) => !isIdentical(left, right),
  '<': (left, right) => orderOf(left, right) < 0,
  '<=': (left, right) => orderOf(left, right) <= 0,
  '>': (left, right) => orderOf(right, left) < 0,
  '>=': (left, right) => orderOf(right, left) <= 0,
  '&': bits((left, right) => left & right),
  '|': bits((left, right) => left | right),
  '^': bits((left, right) => left ^ right),
  '<<': bits((left, right) => left << shift(right)),
  '>>': bits((left, right) => left >> shift(right)),
  xor: (left, right) => isTruthy(left) !== isTruthy(right),
  matches: (left, right) => toRegExp(toText(right)).test(toText(left)),
} satisfies Record<string, (left: unknown, right: unknown) => unknown>;
