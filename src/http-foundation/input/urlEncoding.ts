import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import { percentEncode } from '../headers/syntax.ts';
import type { RequestLimits } from '../request/RequestOptions.ts';
import { Branch, FieldTree } from './FieldTree.ts';

function decode(text: string, field: string): string {
  const spaced = text.replaceAll('+', ' ');
  if (!spaced.includes('%')) {
    return spaced;
  }
  try {
    // A "%" that starts no escape stands for itself, as in the URL standard.
    return spaced.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch (cause) {
    throw new BadRequestHttpError(`The percent-encoding of the field ${quoted(field)} is not UTF-8.`, { cause });
  }
}

/** Parses a query string or an `application/x-www-form-urlencoded` body. */
export function parseUrlEncoded(text: string, limits: RequestLimits): Branch<string> {
  const tree = new FieldTree<string>(limits);
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('&', start);
    end = end < 0 ? text.length : end;
    if (end > start) {
      const pair = text.slice(start, end);
      const equals = pair.indexOf('=');
      const rawName = equals < 0 ? pair : pair.slice(0, equals);
      const name = decode(rawName, rawName);
      tree.add(name, equals < 0 ? '' : decode(pair.slice(equals + 1), name));
    }
  }
  return tree.root;
}

/** Flattens nested data into bracketed names and their values. Null and undefined are left out. */
function* flattenFields(name: string, value: unknown): Generator<[string, string]> {
  if (value instanceof Date) {
    yield [name, value.toISOString()];
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, child] of value instanceof Branch ? value.children : Object.entries(value)) {
      yield* flattenFields(name.endsWith('[]') ? `${name.slice(0, -2)}[${key}]` : `${name}[${key}]`, child);
    }
  } else if (value !== undefined && value !== null) {
    yield [name, typeof value === 'boolean' ? String(Number(value)) : String(value)];
  }
}

/** Writes fields as a query string. */
export function encodeFields(fields: Iterable<readonly [string, unknown]>): string {
  return Array.from(fields)
    .flatMap(([name, value]) => [...flattenFields(name, value)])
    .map(([name, value]) => `${percentEncode(name)}=${percentEncode(value)}`)
    .join('&');
}

/** Sorts and re-encodes a query string, so that equal queries are equal strings. */
export function normalizeQueryString(text: string, limits: RequestLimits): string {
  return encodeFields([...parseUrlEncoded(text, limits).children].sort(([a], [b]) => compareNames(a, b)));
}

function compareNames(first: string, second: string): number {
  const isFirstNumber = /^\d+$/.test(first);
  const isSecondNumber = /^\d+$/.test(second);
  if (isFirstNumber !== isSecondNumber) {
    return isFirstNumber ? -1 : 1;
  }
  return (isFirstNumber && first.length - second.length) || (first < second ? -1 : 1);
}
