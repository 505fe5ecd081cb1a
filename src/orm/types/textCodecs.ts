import { messageOf } from '../../support/index.ts';
import type { PlatformName } from '../connection/Platform.ts';
import { OrmError } from '../OrmError.ts';
import { type Codec, refuse } from './Converter.ts';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const asString = (raw: unknown): string => (typeof raw === 'string' ? raw : String(raw));

export function stringCodec(length: number | undefined, platform: PlatformName, isFixed = false): Codec {
  // PostgreSQL pads a fixed column with spaces, which the others do not give back.
  const read = isFixed && platform === 'postgresql' ? (raw: unknown) => asString(raw).trimEnd() : asString;
  return {
    toDatabase(value) {
      if (typeof value !== 'string') {
        return Number.isFinite(value) || typeof value === 'bigint' ? String(value) : refuse('a string', value);
      }
      if (platform === 'postgresql' && value.includes('\0')) {
        throw new OrmError('invalid_value', 'PostgreSQL cannot store the character NUL in text.');
      }
      return value;
    },
    fromDatabase: read,
    normalize: read,
    misfit(value: string) {
      if (!value.isWellFormed()) {
        return 'It holds half of a surrogate pair, which UTF-8 cannot store. Was it cut in the middle of a character?';
      }
      const count = length !== undefined && value.length > length ? Array.from(value).length : 0;
      return count > (length ?? Infinity)
        ? `It has ${count} characters, and the column holds ${length}. Shorten it, or raise the length.`
        : undefined;
    },
  };
}

export function guidCodec(platform: PlatformName): Codec {
  // PostgreSQL stores the number, and gives it back in lower case.
  const write = (uuid: string): string => (platform === 'postgresql' ? uuid.toLowerCase() : uuid);
  return {
    toDatabase: (value) => (typeof value === 'string' && UUID.test(value) ? write(value) : refuse('a UUID', value)),
    fromDatabase: asString,
    normalize: asString,
  };
}

/** PHP escapes slashes and all that is not ASCII. Doing the same keeps equal values equal as text. */
function escapeAsPhp(character: string): string {
  return character === '/' ? '\\/' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function refuseLossyJson(_key: string, value: unknown): unknown {
  const isLossy =
    value instanceof Map || value instanceof Set || (typeof value === 'number' && !Number.isFinite(value));
  return isLossy ? refuse('data that JSON can hold', value) : value;
}

export const jsonCodec: Codec = {
  toDatabase(value) {
    let json: string | undefined;
    try {
      json = JSON.stringify(value, refuseLossyJson);
    } catch (cause) {
      throw new OrmError('invalid_value', `It cannot be written as JSON: ${messageOf(cause)}`, { cause });
    }
    return json?.replace(/[/\u0080-\uffff]/g, escapeAsPhp) ?? refuse('data that JSON can hold', value);
  },
  fromDatabase: (raw) => (raw === '' ? null : (JSON.parse(asString(raw)) as unknown)),
  normalize: (raw) => (raw === '' || raw === 'null' ? null : jsonCodec.toDatabase(JSON.parse(asString(raw)))),
};

/** An empty list is NULL, as Doctrine writes it, unless the column allows none. */
export function simpleArrayCodec(isNullable: boolean): Codec {
  const empty = isNullable ? null : '';
  return {
    toDatabase(value) {
      const items = Array.isArray(value) ? (value as unknown[]) : refuse('an array', value);
      if (items.some((item) => typeof item === 'object' || item === undefined || String(item).includes(','))) {
        throw new OrmError('invalid_value', 'A simple_array holds only strings without commas. Use the type json.');
      }
      return items.length === 0 ? empty : items.join(',');
    },
    fromDatabase: (raw) => (raw === '' ? [] : asString(raw).split(',')),
  };
}

export function binaryCodec(length: number | undefined): Codec {
  // A copy, so that a change made in place differs from what was loaded.
  const copy = (value: unknown): Buffer =>
    value instanceof Uint8Array || typeof value === 'string' ? Buffer.from(value) : refuse('a Buffer', value);
  return {
    toDatabase: copy,
    fromDatabase: copy,
    normalize: (raw) => (raw instanceof Buffer ? raw : copy(raw)),
    misfit: (value: Buffer) =>
      value.length > (length ?? Infinity) ? `It has ${value.length} bytes, and the column holds ${length}.` : undefined,
  };
}
