import { messageOf } from '../../support/index.ts';
import type { PlatformName } from '../connection/Platform.ts';
import { OrmError } from '../OrmError.ts';
import { type Codec, refuse } from './Converter.ts';
import { unstorableText } from './textCodecs.ts';

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

/** PHP escapes slashes and all that is not ASCII. Doing the same keeps equal values equal as text. */
function escapeAsPhp(character: string): string {
  return character === '/' ? '\\/' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function isLossy(value: unknown): boolean {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    // A Map, a RegExp, an Error and their like keep their content out of reach.
    return Object.prototype.toString.call(value) !== '[object Object]';
  }
  return typeof value === 'number' ? !Number.isFinite(value) : typeof value === 'function' || typeof value === 'symbol';
}

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') {
    return rawJSON(String(value));
  }
  return isLossy(value) ? refuse('data that JSON can hold', value) : value;
}

/** Other programs write integers of 64 bits, which a number would round. */
function keepDigits(_key: string, value: unknown, { source = '' }: { source?: string } = {}): unknown {
  return /^-?\d{16,21}$/.test(source) && String(value) !== source ? BigInt(source) : value;
}

function read(raw: unknown): unknown {
  const text = String(raw);
  return text === '' ? null : JSON.parse(text, /\d{16}/.test(text) ? keepDigits : undefined);
}

function write(value: unknown): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(value, toJsonValue);
  } catch (cause) {
    throw new OrmError('invalid_value', `It cannot be written as JSON: ${messageOf(cause)}`, { cause });
  }
  return json?.replace(/[/\u0080-\uffff]/g, escapeAsPhp) ?? refuse('data that JSON can hold', value);
}

export function jsonCodec(platform: PlatformName): Codec {
  return {
    toDatabase: write,
    fromDatabase: read,
    normalize: (raw) => (raw === '' || raw === 'null' ? null : write(read(raw))),
    // PostgreSQL would store such text, and then fail every search of the column.
    misfit(json: string) {
      let reason: string | undefined;
      if (/\\u(0000|d[89a-f])/.test(json)) {
        JSON.parse(json, (key, value: unknown) => {
          reason ??= unstorableText(typeof value === 'string' ? `${key} ${value}` : key, platform);
          return value;
        });
      }
      return reason;
    },
  };
}
