import { isPlainObject } from '../../support/index.ts';
import { ExpressionError } from '../ExpressionError.ts';

/** What Symfony and Twig call an array: a list, a plain object or a Map. */
export type Table = unknown[] | Record<string, unknown> | Map<unknown, unknown>;

const NUMERIC = /^[ \t\n\r\v\f]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[ \t\n\r\v\f]*$/;
const INTEGER_KEY = /^(?:0|-?[1-9]\d{0,14})$/;
const SIGNIFICANT_DIGITS = 14;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', v: '\v', f: '\f', a: '\x07', b: '\b' };

/** Throws the error of an operation that does not fit its values. */
export function refuse(message: string): never {
  throw new ExpressionError('runtime', message);
}

export function isTable(value: unknown): value is Table {
  return Array.isArray(value) || isPlainObject(value) || value instanceof Map;
}

export function isNumeric(text: string): boolean {
  return NUMERIC.test(text);
}

/** Whether an object says itself what its text is. */
export function isStringable(value: unknown): value is { toString(): unknown } {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Date) {
    return false;
  }
  return typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
}

/** The kind of a value, for messages. It never shows the value, which may be a secret. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) {
    return 'null';
  }
  if (typeof value !== 'object') {
    return `a ${typeof value}`;
  }
  if (isTable(value)) {
    return Array.isArray(value) ? 'a list' : 'a map';
  }
  return `an object of class ${value.constructor?.name || '(anonymous)'}`;
}

/** `false`, `null`, `0`, `''`, `'0'` and empty lists and maps are false. */
export function isTruthy(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) {
    return typeof value === 'number' ? value !== 0 : Boolean(value) && value !== '0';
  }
  if (Array.isArray(value)) {
    return value.length > 0;
  }
  if (isPlainObject(value)) {
    for (const _ in value) {
      return true;
    }
    return false;
  }
  return value instanceof Map || value instanceof Set ? value.size > 0 : true;
}

function formatNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) {
    return Number.isSafeInteger(value) ? String(value) : BigInt(value).toString();
  }
  if (!Number.isFinite(value)) {
    return Number.isNaN(value) ? 'NAN' : `${value < 0 ? '-' : ''}INF`;
  }
  const shortest = String(value);
  if (shortest.length <= SIGNIFICANT_DIGITS && Math.abs(value) >= 1e-4 && Math.abs(value) < 1e14) {
    return shortest;
  }
  const [digits = '', exponent = ''] = value.toExponential(SIGNIFICANT_DIGITS - 1).split('e');
  if (Number(exponent) >= -4 && Number(exponent) < SIGNIFICANT_DIGITS) {
    return String(Number(`${digits}e${exponent}`));
  }
  return `${digits.replace(/0+$/, '').replace(/\.$/, '.0')}E${exponent}`;
}

/** The text of a value: `true` is `1`, `false` and `null` are empty, fractions have 14 significant digits. */
export function toText(value: unknown): string {
  if (typeof value === 'string') {
    return value;
  }
  if (typeof value === 'number') {
    return formatNumber(value);
  }
  if (value === null || value === undefined || typeof value === 'boolean') {
    return value ? '1' : '';
  }
  if (value instanceof Date) {
    refuse('Cannot use a date as text. Format it first.');
  }
  if (typeof value === 'bigint' || isStringable(value)) {
    return String(value.toString());
  }
  const advice = isTable(value) ? 'Pick one of its items, or join them.' : 'Pick a property, or give it a toString().';
  return refuse(`Cannot use ${describe(value)} as text. ${advice}`);
}

/** The number that a value stands for in arithmetic. Text must be a number as a whole. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') {
    return value;
  }
  if (value === null || value === undefined || typeof value === 'boolean') {
    return value ? 1 : 0;
  }
  if (typeof value === 'bigint') {
    return Number.isSafeInteger(Number(value))
      ? Number(value)
      : refuse('The bigint is too large for exact arithmetic.');
  }
  if (typeof value !== 'string' && !isStringable(value)) {
    refuse(`Cannot use ${describe(value)} as a number.`);
  }
  const text = toText(value);
  return isNumeric(text) ? Number(text) : refuse('Cannot calculate with text that is not a number.');
}

/** A value as the key of a table: an integer where it reads as one, otherwise text. */
export function toKey(value: unknown): string | number {
  if (typeof value === 'number' || typeof value === 'boolean') {
    return Math.trunc(Number(value)) + 0;
  }
  if (isTable(value)) {
    refuse(`Cannot use ${describe(value)} as a key.`);
  }
  const text = toText(value);
  return text.charCodeAt(0) <= 57 && INTEGER_KEY.test(text) ? Number(text) : text;
}

export function entriesOf(table: Table): Array<[unknown, unknown]> {
  return Array.isArray(table) || table instanceof Map
    ? [...table.entries()]
    : Object.keys(table).map((key) => [toKey(key), table[key]]);
}

/** What `itemOf` gives for a key that is not there. */
export const ABSENT: unique symbol = Symbol('absent');

/** The item under a key, or `ABSENT`. Nothing inherited is an item. */
export function itemOf(table: Table, key: unknown): unknown {
  if (table instanceof Map) {
    if (table.has(key) || (typeof key === 'object' && key !== null && !isStringable(key))) {
      return table.has(key) ? table.get(key) : ABSENT;
    }
    const found = [toKey(key), String(toKey(key))].find((form) => table.has(form));
    return found === undefined ? ABSENT : table.get(found);
  }
  const name = toKey(key);
  if (Array.isArray(table)) {
    return typeof name === 'number' && name >= 0 && name < table.length ? table[name] : ABSENT;
  }
  return Object.hasOwn(table, name) ? table[name] : ABSENT;
}

/** Resolves the backslash escapes of a string literal. An unknown escape stands for its character. */
export function unescapeString(text: string): string {
  return text.replaceAll(/((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\(.)/gs, (_, run?: string, character?: string) => {
    if (run === undefined) {
      return ESCAPES[character!] ?? character!;
    }
    const codes = run.split('\\').slice(1);
    return Buffer.from(
      codes.map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8))),
    ).toString();
  });
}
