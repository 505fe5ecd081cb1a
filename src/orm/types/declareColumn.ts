import type { ColumnShape } from '../../mapping/index.ts';
import type { Platform, PlatformName } from '../connection/Platform.ts';
import type { TypeRegistry } from './TypeRegistry.ts';

const PLATFORMS: readonly PlatformName[] = ['sqlite', 'postgresql', 'mysql'];

/** In the order of `PLATFORMS`. */
const FIXED_TYPES: Readonly<Record<string, readonly [string, string, string]>> = {
  guid: ['char(36)', 'uuid', 'char(36)'],
  smallint: ['smallint', 'smallint', 'smallint'],
  integer: ['integer', 'int', 'int'],
  bigint: ['bigint', 'bigint', 'bigint'],
  float: ['double precision', 'double precision', 'double'],
  boolean: ['boolean', 'boolean', 'tinyint(1)'],
  date: ['date', 'date', 'date'],
  time: ['time', 'time(0)', 'time'],
  datetime: ['datetime', 'timestamp(0)', 'datetime'],
  datetimetz: ['datetime', 'timestamptz(0)', 'datetime'],
  text: ['clob', 'text', 'longtext'],
  simple_array: ['clob', 'text', 'longtext'],
  json: ['clob', 'json', 'json'],
  binary: ['blob', 'bytea', 'blob'],
  blob: ['blob', 'bytea', 'longblob'],
};

const LONGEST_VARCHAR = 0xffff;
const LARGE_TYPES: Readonly<Record<string, string>> = { string: 'text', ascii_string: 'text', binary: 'blob' };

/** MySQL has four sizes of text and of blob. */
function sizePrefix(length: number): string {
  return length <= 0xff ? 'tiny' : length <= 0xffff ? '' : length <= 0xffffff ? 'medium' : 'long';
}

function declareBuiltIn(
  { type, length, precision = 10, scale = 0, options }: ColumnShape,
  platform: PlatformName,
): string {
  const isTooLong = platform !== 'sqlite' && length !== undefined && length > LONGEST_VARCHAR;
  const name = (isTooLong && LARGE_TYPES[type]) || type.replace(/_immutable$/, '');
  if (name === 'string' || name === 'ascii_string' || name === 'dateinterval') {
    return `${options.fixed ? 'char' : 'varchar'}(${length ?? 255})`;
  }
  if (name === 'decimal') {
    return `${platform === 'mysql' ? 'decimal' : 'numeric'}(${precision},${scale})`;
  }
  if (name === 'json' && platform === 'postgresql' && options.jsonb) {
    return 'jsonb';
  }
  if (platform === 'mysql' && name === 'binary') {
    return `${options.fixed ? 'binary' : 'varbinary'}(${length ?? 255})`;
  }
  if (platform === 'mysql' && length !== undefined && (name === 'text' || name === 'blob')) {
    return sizePrefix(length) + name;
  }
  return FIXED_TYPES[name]![PLATFORMS.indexOf(platform)]!;
}

/** The SQL type that Doctrine gives a column. */
export function declareColumn(column: ColumnShape, platform: Platform, types: TypeRegistry): string {
  const storage = types.storageOf(column);
  // Fails with a suggestion when the type is unknown.
  types.converter(column);
  const unsigned = platform.name === 'mysql' && storage.options.unsigned ? ' unsigned' : '';
  return (
    types.custom(column.type)?.declaration?.(column, platform) ?? declareBuiltIn(storage, platform.name) + unsigned
  );
}
