import { isPlainObject } from '../../support/index.ts';

const MAX_DEPTH = 32;

/** Escapes all but unreserved characters, and then gives back those whose escapes `kept` finds. */
function encode(text: string, kept: RegExp): string {
  return encodeURIComponent(text.toWellFormed())
    .replace(/['()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)
    .replace(kept, decodeURIComponent);
}

/** Encodes a whole path. `%2F` in a value stays one escape, and `.` and `..` are hidden from path resolution. */
export function encodePath(path: string): string {
  if (/^(?:[\w/~-]|(?<!\/)\.)*$/.test(path)) {
    return path;
  }
  return encode(path, /%(?:2[BCF]|3[ABD]|40|7C|252F)/g).replace(/(?<=\/)\.\.?(?=\/|$)/g, (dots) =>
    '%2E'.repeat(dots.length),
  );
}

/** Encodes a name or value of the query string, or the fragment. */
export function encodeQueryPart(text: string): string {
  return /^[\w.-]*$/.test(text) ? text : encode(text, /%(?:2[CF]|3[ABF]|40)/g);
}

/** A value as URLs spell it, or undefined for one that has no text: a list, a map, an entity. */
export function textOf(value: unknown): string | undefined {
  switch (typeof value) {
    case 'string':
      return value;
    case 'number':
      return Number.isFinite(value) ? String(value) : undefined;
    case 'bigint':
      return String(value);
    case 'boolean':
      return value ? '1' : '0';
    case 'object':
      return value === null ? '' : textOfObject(value);
    default:
      return undefined;
  }
}

function textOfObject(value: object): string | undefined {
  if (value instanceof Date) {
    return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  }
  const { toString } = value as { toString?: unknown };
  const hasText = typeof toString === 'function' && toString !== Object.prototype.toString && !Array.isArray(value);
  return hasText ? String(toString.call(value)) : undefined;
}

function childrenOf(value: unknown): Iterable<readonly [unknown, unknown]> | undefined {
  if (Array.isArray(value) || value instanceof Set) {
    return [...value].entries();
  }
  if (value instanceof Map) {
    return value;
  }
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

/** The `name=value` pairs for one parameter: `tags[0]=a` for a list, none for null. */
export function queryPairs(name: string, value: unknown, refuse: (name: string) => never, depth = 0): string[] {
  if (value === null || value === undefined) {
    return [];
  }
  const text = textOf(value);
  if (text !== undefined) {
    return [`${encodeQueryPart(name)}=${encodeQueryPart(text)}`];
  }
  const children = (depth < MAX_DEPTH ? childrenOf(value) : undefined) ?? refuse(name);
  return [...children].flatMap(([key, child]) => queryPairs(`${name}[${String(key)}]`, child, refuse, depth + 1));
}
