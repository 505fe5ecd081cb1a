import type { PlatformName } from '../connection/Platform.ts';
import { OrmError } from '../OrmError.ts';
import { type Codec, refuse } from './Converter.ts';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const asString = (raw: unknown): string => (typeof raw === 'string' ? raw : String(raw));

const NUL_FAULT = 'PostgreSQL cannot store the character NUL in text.';

/** Why a database cannot store the characters of a text, if it cannot. */
export function unstorableText(text: string, platform: PlatformName): string | undefined {
  if (!text.isWellFormed()) {
    return 'It holds half of a surrogate pair, which UTF-8 cannot store. Was it cut in the middle of a character?';
  }
  return platform === 'postgresql' && text.includes('\0') ? NUL_FAULT : undefined;
}

function withoutPadding(raw: unknown): string {
  const text = asString(raw);
  let end = text.length;
  while (text[end - 1] === ' ') {
    end--;
  }
  return text.slice(0, end);
}

export function stringCodec(length: number | undefined, platform: PlatformName, isFixed = false): Codec {
  // PostgreSQL pads a fixed column with spaces, which the others do not give back.
  const read = isFixed && platform === 'postgresql' ? withoutPadding : asString;
  return {
    toDatabase(value) {
      if (typeof value !== 'string') {
        return Number.isFinite(value) || typeof value === 'bigint' ? String(value) : refuse('a string', value);
      }
      if (platform === 'postgresql' && value.includes('\0')) {
        throw new OrmError('invalid_value', NUL_FAULT);
      }
      return value;
    },
    fromDatabase: read,
    normalize: read,
    misfit(value: string) {
      if (isFixed && value.endsWith(' ')) {
        return 'It ends with a space, which a column of fixed length drops. Trim it, or remove the option "fixed".';
      }
      const count = length !== undefined && value.length > length ? Array.from(value).length : 0;
      return count > (length ?? Infinity)
        ? `It has ${count} characters, and the column holds ${length}. Shorten it, or raise the length.`
        : unstorableText(value, platform);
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

/** An empty list is NULL, as Doctrine writes it, unless the column allows none. */
export function simpleArrayCodec(isNullable: boolean, platform: PlatformName): Codec {
  const empty = isNullable ? null : '';
  return {
    toDatabase(value) {
      const items = Array.isArray(value) ? (value as unknown[]) : refuse('an array', value);
      if (items.some((item) => typeof item === 'object' || item === undefined || String(item).includes(','))) {
        throw new OrmError('invalid_value', 'A simple_array holds only strings without commas. Use the type json.');
      }
      if (items.length === 1 && items[0] === '') {
        throw new OrmError(
          'invalid_value',
          'A simple_array cannot tell one empty string from none. Use the type json.',
        );
      }
      return items.length === 0 ? empty : items.join(',');
    },
    fromDatabase: (raw) => (raw === '' ? [] : asString(raw).split(',')),
    misfit: (value: string) => unstorableText(value, platform),
  };
}

export function binaryCodec(length: number | undefined, isFixed = false): Codec {
  // A copy, so that a change made in place differs from what was loaded.
  const copy = (value: unknown): Buffer =>
    value instanceof Uint8Array || typeof value === 'string' ? Buffer.from(value) : refuse('a Buffer', value);
  return {
    toDatabase: copy,
    fromDatabase: copy,
    normalize: (raw) => (raw instanceof Buffer ? raw : copy(raw)),
    misfit: (value: Buffer) =>
      // MySQL would fill a fixed column up with zeros.
      length !== undefined && (isFixed ? value.length !== length : value.length > length)
        ? `It has ${value.length} bytes, and the column holds ${isFixed ? 'exactly ' : ''}${length}.`
        : undefined,
  };
}
