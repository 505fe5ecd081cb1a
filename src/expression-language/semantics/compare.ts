import {
  ABSENT,
  describe,
  entriesOf,
  isNumeric,
  isStringable,
  isTable,
  isTruthy,
  itemOf,
  refuse,
  type Table,
  toText,
} from './values.ts';

type Ordered = string | number | bigint;

function order(left: Ordered, right: Ordered): number {
  if (left < right) {
    return -1;
  }
  if (left > right) {
    return 1;
  }
  return left <= right ? 0 : NaN;
}

/** Whole numbers stay exact however long they are, so that two long ids never compare as equal. */
function numberIn(value: Ordered): number | bigint | undefined {
  if (typeof value !== 'string') {
    return value;
  }
  if (!isNumeric(value)) {
    return undefined;
  }
  return /^-?\d{16,}$/.test(value) ? BigInt(value) : Number(value);
}

function compareScalars(left: Ordered, right: Ordered): number {
  const leftNumber = numberIn(left);
  const rightNumber = leftNumber === undefined ? undefined : numberIn(right);
  return rightNumber === undefined ? order(toText(left), toText(right)) : order(leftNumber!, rightNumber);
}

function compareTables(left: Table, right: Table): number {
  const entries = entriesOf(left);
  let result = order(entries.length, entriesOf(right).length);
  for (let index = 0; result === 0 && index < entries.length; index++) {
    const [key, value] = entries[index]!;
    const other = itemOf(right, key);
    result = other === ABSENT ? NaN : compare(value, other);
  }
  return result;
}

function asScalar(value: unknown): Ordered | undefined {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
    return value;
  }
  return isStringable(value) ? toText(value) : undefined;
}

/** Whether the object is nothing but its text, like a captured piece of a template. */
function isText(value: unknown): boolean {
  return typeof value !== 'object' || (isStringable(value) && Symbol.toPrimitive in value);
}

/** The loose order of two values, as PHP 8 has it: -1, 0, 1, or NaN when they have none. */
export function compare(first: unknown, second: unknown): number {
  const left = first ?? null;
  const right = second ?? null;
  if (left === right) {
    return 0;
  }
  if ((left === null && typeof right === 'string') || (right === null && typeof left === 'string')) {
    return order(toText(left), toText(right));
  }
  if (left === null || right === null || typeof left === 'boolean' || typeof right === 'boolean') {
    return Number(isTruthy(left)) - Number(isTruthy(right));
  }
  if (left instanceof Date && right instanceof Date) {
    return order(left.getTime(), right.getTime());
  }
  const leftScalar = asScalar(left);
  const rightScalar = asScalar(right);
  if (leftScalar !== undefined && rightScalar !== undefined && (isText(left) || isText(right))) {
    return compareScalars(leftScalar, rightScalar);
  }
  if (isTable(left)) {
    return isTable(right) ? compareTables(left, right) : 1;
  }
  return isTable(right) ? -1 : NaN;
}

/** Like `compare`, for asking which is greater. A date has no order with text or a number, which would hide as false. */
export function orderOf(left: unknown, right: unknown): number {
  const result = compare(left, right);
  if (Number.isNaN(result) && left instanceof Date !== right instanceof Date) {
    const other = describe(left instanceof Date ? right : left);
    refuse(`Cannot compare a date with ${other}. Make both sides dates; in a template, date('2024-03-09') gives one.`);
  }
  return result;
}

/** Strict equality; lists and maps are identical when their keys and items are, in the same order. */
export function isIdentical(left: unknown, right: unknown): boolean {
  if ((left ?? null) === (right ?? null)) {
    return true;
  }
  if (!isTable(left) || !isTable(right)) {
    return false;
  }
  const entries = entriesOf(left);
  const others = entriesOf(right);
  return (
    entries.length === others.length &&
    entries.every(([key, value], index) => key === others[index]![0] && isIdentical(value, others[index]![1]))
  );
}
