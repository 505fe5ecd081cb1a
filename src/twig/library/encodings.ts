import { semantics } from '../../expression-language/index.ts';
import { formatDate } from '../dates/formatDate.ts';
import { ZonedDate } from '../dates/zones.ts';
import { checkDepth, entriesOf, isIterable } from '../runtime/collections.ts';
import { escapeUrl } from '../runtime/escapers.ts';
import { refuse } from '../TwigError.ts';

const { isNumeric, isTable, toText } = semantics;

export const JSON_FLAGS = {
  JSON_HEX_TAG: 1,
  JSON_HEX_AMP: 2,
  JSON_HEX_APOS: 4,
  JSON_HEX_QUOT: 8,
  JSON_FORCE_OBJECT: 16,
  JSON_NUMERIC_CHECK: 32,
  JSON_UNESCAPED_SLASHES: 64,
  JSON_PRETTY_PRINT: 128,
  JSON_UNESCAPED_UNICODE: 256,
  JSON_THROW_ON_ERROR: 4_194_304,
};

const HEX_FLAGS: Readonly<Record<string, number>> = { '<': 1, '>': 1, '&': 2, "'": 4, '\\"': 8 };

function encodeString(text: string, flags: number): string {
  return JSON.stringify(text).replaceAll(/\\.|[<>&'/\x80-\uffff]/g, (piece) => {
    const code = piece.charCodeAt(piece.length - 1);
    const hex = code.toString(16).padStart(4, '0');
    if (piece === '/') {
      return flags & JSON_FLAGS.JSON_UNESCAPED_SLASHES ? piece : '\\/';
    }
    if (code < 128) {
      return flags & (HEX_FLAGS[piece] ?? 0) ? `\\u${hex.toUpperCase()}` : piece;
    }
    return flags & JSON_FLAGS.JSON_UNESCAPED_UNICODE && code !== 0x2028 && code !== 0x2029 ? piece : `\\u${hex}`;
  });
}

/** JSON as PHP writes it: `/` and everything outside ASCII are escaped, and Maps keep their order. */
export function encodeJson(source: unknown, flags: number, depth = 0): string {
  checkDepth(depth);
  const { toJSON } = (source ?? {}) as { toJSON?: unknown };
  const value: unknown = typeof toJSON === 'function' ? toJSON.call(source) : source;
  if (typeof value === 'string') {
    return flags & JSON_FLAGS.JSON_NUMERIC_CHECK && isNumeric(value)
      ? String(Number(value))
      : encodeString(value, flags);
  }
  if (typeof value !== 'object' || value === null) {
    return typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? 'null');
  }
  const entries = (isIterable(value) ? entriesOf(value) : Object.entries(value)).filter(
    ([key, item]) => typeof key === 'number' || (item !== undefined && typeof item !== 'function'),
  );
  const mayBeList = entries.length === 0 ? Symbol.iterator in value && !(value instanceof Map) : true;
  const isList = !(flags & JSON_FLAGS.JSON_FORCE_OBJECT) && mayBeList && entries.every(([key], index) => key === index);
  const isPretty = (flags & JSON_FLAGS.JSON_PRETTY_PRINT) !== 0 && entries.length > 0;
  const newline = (level: number): string => (isPretty ? `\n${'    '.repeat(level)}` : '');
  const members = entries.map(([key, item]) => {
    const label = isList ? '' : `${encodeString(toText(key), flags)}:${isPretty ? ' ' : ''}`;
    return newline(depth + 1) + label + encodeJson(item, flags, depth + 1);
  });
  return `${isList ? '[' : '{'}${members.join(',')}${newline(depth)}${isList ? ']' : '}'}`;
}

function queryPairs(value: unknown, path: string, depth: number): string[] {
  checkDepth(depth);
  if (isIterable(value)) {
    return entriesOf(value).flatMap(([key, item]) =>
      queryPairs(item, depth === 0 ? toText(key) : `${path}[${toText(key)}]`, depth + 1),
    );
  }
  const text =
    value instanceof Date
      ? formatDate(new ZonedDate(value.getTime(), 'UTC'), 'c')
      : toText(value === false ? 0 : value);
  return value === null || value === undefined ? [] : [`${escapeUrl(path)}=${escapeUrl(text)}`];
}

/** A text as a part of a URL, or a table as a query string. */
export function encodeUrl(value: unknown): string {
  return isTable(value) ? queryPairs(value, '', 0).join('&') : escapeUrl(toText(value));
}

/** Strings are Unicode already, so only bytes are decoded, and the only target is UTF-8. */
export function convertEncoding(value: unknown, to: unknown, from: unknown): string {
  if (!/^utf-?8\b/i.test(toText(to))) {
    refuse('Templates are always UTF-8, so "convert_encoding" converts only to UTF-8.');
  }
  return value instanceof Uint8Array ? new TextDecoder(toText(from), { fatal: true }).decode(value) : toText(value);
}
