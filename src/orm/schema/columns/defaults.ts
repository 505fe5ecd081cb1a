import { isDeepStrictEqual } from 'node:util';
import type { PlatformName } from '../../connection/Platform.ts';
import type { ColumnDefinition } from '../model/definitions.ts';
import { builtInTypes, isNumeric, isTemporal } from './sqlTypes.ts';

type Shape = Omit<ColumnDefinition, 'name'>;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MYSQL_ESCAPES: Readonly<Record<string, string>> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' };
const CLOCKS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(current_timestamp(\(\d?\))?|now\(\))$/i, 'CURRENT_TIMESTAMP'],
  [/^(current_date|curdate\(\))$/i, 'CURRENT_DATE'],
  [/^(current_time|curtime\(\))$/i, 'CURRENT_TIME'],
];

function clockOf(column: Shape, text: string): string | undefined {
  return isTemporal(column) ? CLOCKS.find(([pattern]) => pattern.test(text))?.[1] : undefined;
}

function isTrue(value: unknown): boolean {
  return !/^(0|f|false|)$/i.test(String(value));
}

/** The default as the ORM would write it, or as it is where the column's type refuses it. */
function converted(column: Shape, platform: PlatformName): string {
  try {
    const converter = builtInTypes(platform).converter({ ...column, options: {} });
    return String(converter.toDatabase(column.default));
  } catch {
    return String(column.default);
  }
}

/** The SQL of a column's default. Only the three clock keywords, on a date or a time, are not taken as text. */
export function defaultSqlOf(
  column: Shape,
  platform: PlatformName,
  quote: (text: string) => string,
): string | undefined {
  if (column.default === undefined) {
    return column.defaultSql && `(${column.defaultSql})`;
  }
  const text = String(column.default);
  const clock = clockOf(column, text);
  if (clock !== undefined) {
    return platform === 'mysql' && clock !== 'CURRENT_TIMESTAMP' ? `(${clock})` : clock;
  }
  if (column.type === 'boolean') {
    return String(platform === 'postgresql' ? isTrue(text) : Number(isTrue(text)));
  }
  if (isNumeric(column) && NUMBER.test(text)) {
    return text;
  }
  if (platform !== 'mysql' && (column.type === 'binary' || column.type === 'blob')) {
    const hex = Buffer.from(text).toString('hex');
    return platform === 'sqlite' ? `x'${hex}'` : `'\\x${hex}'`;
  }
  const literal = quote(isTemporal(column) ? converted(column, platform) : text);
  const isLarge = ['text', 'blob', 'json', 'simple_array'].includes(column.type);
  return platform === 'mysql' && isLarge ? `(${literal})` : literal;
}

function unquote(sql: string, platform: PlatformName): string | undefined {
  if (platform === 'mysql') {
    const inner = /^(?:_\w+)?'((?:[^'\\]|''|\\.)*)'$/s.exec(sql)?.[1];
    return inner?.replace(/''|\\(.)/gs, (_, escaped?: string) => (escaped ? (MYSQL_ESCAPES[escaped] ?? escaped) : "'"));
  }
  const hex = /^(?:x'|'\\x)([\da-f]*)'(::bytea)?$/i.exec(sql);
  if (hex !== null && (platform === 'sqlite' ? /^x/i.test(sql) : hex[2] !== undefined)) {
    return Buffer.from(hex[1]!, 'hex').toString();
  }
  return /^'((?:[^']|'')*)'(::[\w ."]+(\([\d,]+\))?[\w ]*)?$/s.exec(sql)?.[1]?.replaceAll("''", "'");
}

/** Reads a default as the database prints it. */
export function parseDefault(
  sql: string | undefined,
  column: Shape,
  platform: PlatformName,
): Pick<Shape, 'default' | 'defaultSql'> {
  if (sql === undefined || /^null(::.*)?$/i.test(sql)) {
    return {};
  }
  const bare = sql.replace(/^\((.*)\)$/s, '$1');
  const text =
    unquote(bare, platform) ?? (NUMBER.test(bare) || /^(true|false)$/i.test(bare) ? bare : clockOf(column, bare));
  if (text === undefined) {
    return { defaultSql: sql };
  }
  const isNumber = isNumeric(column) && column.type !== 'decimal' && String(Number(text)) === text;
  return { default: column.type === 'boolean' ? isTrue(text) : isNumber ? Number(text) : text };
}

/** MySQL's catalogue prints question marks for the characters that take four bytes. */
export function asListed(text: string, platform: PlatformName): string {
  return platform === 'mysql' ? text.replace(/[?\u{10000}-\u{10ffff}]+/gu, '?') : text;
}

function meaningOf(column: Shape, platform: PlatformName): unknown {
  if (column.default === undefined) {
    return { sql: column.defaultSql };
  }
  const text = asListed(String(column.default), platform);
  if (column.type === 'boolean') {
    return isTrue(text);
  }
  if (column.type === 'json') {
    try {
      return { json: JSON.parse(text) as unknown };
    } catch {
      return text;
    }
  }
  if (isNumeric(column) || isTemporal(column) || column.type === 'guid') {
    return clockOf(column, text) ?? converted(column, platform);
  }
  return column.fixed ? text.replace(/[ \0]+$/, '') : text;
}

/** Whether two defaults are the same value of the second column's type. */
export function sameDefault(from: Shape, to: Shape, platform: PlatformName): boolean {
  const value = typeof from.default === 'boolean' && to.type !== 'boolean' ? Number(from.default) : from.default;
  const before = { ...to, default: value, defaultSql: from.defaultSql };
  return isDeepStrictEqual(meaningOf(before, platform), meaningOf(to, platform));
}
