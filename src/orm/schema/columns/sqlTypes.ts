import { COLUMN_TYPES, type ColumnTypeName } from '../../../mapping/index.ts';
import { Platform, type PlatformName } from '../../connection/Platform.ts';
import { declareColumn } from '../../types/declareColumn.ts';
import { TypeRegistry } from '../../types/TypeRegistry.ts';
import type { Column, ColumnDefinition } from '../model/definitions.ts';

export const PLATFORMS: readonly PlatformName[] = ['sqlite', 'postgresql', 'mysql'];

type Shape = Omit<ColumnDefinition, 'name'>;

const COMMON_ALIASES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(integer|int4|int)(\(\d+\))?(?=[ []|$)/, 'int'],
  [/^(int8|bigint)(\(\d+\))?/, 'bigint'],
  [/^(int2|smallint)(\(\d+\))?/, 'smallint'],
  [/^(tinyint|mediumint)\(\d+\)/, '$1'],
  [/^(float8|double precision)/, 'double'],
  [/^numeric/, 'decimal'],
  [/^decimal\((\d+)\)/, 'decimal($1,0)'],
  [/^character varying/, 'varchar'],
  [/^(character|bpchar)\b/, 'char'],
  [/^bool\b/, 'boolean'],
];

const ALIASES: Readonly<Record<PlatformName, ReadonlyArray<readonly [RegExp, string]>>> = {
  sqlite: [
    [/ unsigned$/, ''],
    [/^(tiny|medium|long)?text$/, 'clob'],
    // Doctrine makes a string of more than 4000 characters a clob.
    [/^(var)?char\((?!4000)([4-9]\d{3}|\d{5,})\)$/, 'clob'],
    [/^(real|float)$/, 'double'],
    [/^timestamp$/, 'datetime'],
    [/^tinyint$/, 'boolean'],
  ],
  postgresql: [
    [/ without time zone$/, ''],
    [/^(time|timestamp)(\(\d\))? with time zone$/, '$1tz$2'],
    [/^(time(stamp)?(tz)?|interval)$/, '$1(6)'],
    [/^real$/, 'float4'],
  ],
  mysql: [
    [/^boolean$/, 'tinyint'],
    [/^(datetime|time|timestamp)\(0\)$/, '$1'],
    [/^timestamp$/, 'datetime'],
  ],
};

/** The lengths that make MySQL choose each size of text and blob. */
const SIZES: Readonly<Record<string, number>> = { tiny: 0xff, '': 0xffff, medium: 0xffffff };

export function isNumeric({ type }: Shape): boolean {
  return ['smallint', 'integer', 'bigint', 'decimal', 'float'].includes(type);
}

export function isTemporal({ type }: Shape): boolean {
  return /^(date(?!interval)|time)/.test(type);
}

export function builtInTypes(platform: PlatformName): TypeRegistry {
  return new TypeRegistry(new Platform(platform), {});
}

export function sqlTypeOf(column: Shape & Pick<Column, 'stored'>, platform: PlatformName): string {
  // Only a column of exactly this type stands for SQLite's row id.
  const rowId = platform === 'sqlite' && column.autoincrement ? 'integer' : undefined;
  const options = { fixed: column.fixed, jsonb: column.jsonb, unsigned: column.unsigned && isNumeric(column) };
  return (
    column.stored?.type ??
    rowId ??
    column.sqlType?.[platform] ??
    declareColumn({ ...column, options }, new Platform(platform), builtInTypes(platform))
  );
}

/** One spelling for all the ways to write an SQL type. */
export function canonicalType(sql: string, platform: PlatformName): string {
  const tidy = sql
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ ?([(,]) ?| (?=\))/g, '$1');
  return [...COMMON_ALIASES, ...ALIASES[platform]].reduce((type, [from, to]) => type.replace(from, to), tidy);
}

/** The column type that gives an SQL type. `hint` is the one that Doctrine noted in the column's comment. */
export function shapeOf(sql: string, platform: PlatformName, hint?: string): Shape {
  const canonical = canonicalType(sql, platform);
  const [first, second] = (/\((\d+)(?:,(\d+))?\)/.exec(canonical) ?? []).slice(1).map(Number);
  const unsigned = / unsigned$/i.test(sql);
  const size = SIZES[/^(\w*?)(?:text|blob)$/.exec(canonical)?.[1] ?? 'none'];
  const hinted = COLUMN_TYPES.filter((type) => type === hint);
  const order: ColumnTypeName[] = [...hinted, 'string', 'text', 'blob', ...COLUMN_TYPES];
  const candidates = order.flatMap((type): Shape[] => {
    if (['string', 'ascii_string', 'binary'].includes(type)) {
      return [false, true].map((fixed) => ({ type, length: first ?? 255, fixed }));
    }
    if (type === 'decimal') {
      return [{ type, precision: first, scale: second, unsigned }];
    }
    return [{ type, unsigned }, type === 'json' ? { type, jsonb: true } : { type, length: size }];
  });
  const exact = candidates.find((shape) => canonicalType(sqlTypeOf(shape, platform), platform) === canonical);
  const nearest = /^\w*int\b/.test(canonical)
    ? 'integer'
    : /^(timestamp|datetime)/.test(canonical)
      ? 'datetime'
      : 'text';
  return exact ?? { type: nearest, sqlType: { [platform]: sql } };
}
