import type { ColumnShape } from '../../mapping/index.ts';
import type { PlatformName } from '../connection/Platform.ts';
import { OrmError } from '../OrmError.ts';
import { type Codec, refuse } from './Converter.ts';

const INTEGER = /^-?\d{1,20}$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
/** SQLite keeps a decimal as a float, which is exact up to this many digits. */
const FLOAT_DIGITS = 15;

function toSafeNumber(raw: unknown): number {
  const number = Number(raw);
  if (typeof raw === 'string' && !Number.isSafeInteger(number)) {
    throw new OrmError('invalid_value', `A number cannot hold ${raw} exactly. Map it as a bigint, held in a string.`);
  }
  return number;
}

/** PostgreSQL would fail the statement, where the others just find no row. */
function checkRange(value: number | bigint, bits: number, platform: PlatformName): void {
  const limit = 1n << BigInt(bits - 1);
  if (platform !== 'mysql' && (value >= limit || value < -limit)) {
    refuse(`an integer of ${bits} bits`, Number(value));
  }
}

export function integerCodec(bits: number, platform: PlatformName): Codec {
  return {
    toDatabase(value) {
      const isText = typeof value === 'bigint' || (typeof value === 'string' && INTEGER.test(value));
      const number = isText ? Number(value) : value;
      if (!Number.isSafeInteger(number)) {
        refuse('an integer', value);
      }
      if (platform === 'postgresql') {
        checkRange(number as number, bits, platform);
      }
      return number;
    },
    fromDatabase: (raw) => (typeof raw === 'number' ? raw : toSafeNumber(raw)),
    normalize: (raw) => (typeof raw === 'number' ? raw : toSafeNumber(raw)),
  };
}

export function bigintCodec(as: 'bigint' | 'number' | undefined, platform: PlatformName): Codec {
  return {
    toDatabase(value) {
      const isExact = typeof value === 'bigint' || Number.isSafeInteger(value);
      if (!isExact && !(typeof value === 'string' && INTEGER.test(value))) {
        refuse('an integer, as a string or a bigint when it is large', value);
      }
      const integer = BigInt(value as string);
      checkRange(integer, 64, platform);
      return String(integer);
    },
    fromDatabase: as === 'bigint' ? (raw) => BigInt(raw as string) : as === 'number' ? toSafeNumber : String,
    normalize: String,
  };
}

export const floatCodec: Codec = {
  toDatabase(value) {
    const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
    return Number.isFinite(number) ? number : refuse('a finite number', value);
  },
  fromDatabase: Number,
  normalize: Number,
};

const BOOLEANS = new Map<unknown, boolean>([
  ...[true, 1, '1', 'true'].map((value) => [value, true] as const),
  ...[false, 0, '0', 'false'].map((value) => [value, false] as const),
]);

export function booleanCodec(platform: PlatformName): Codec {
  return {
    toDatabase(value) {
      const flag = BOOLEANS.get(value) ?? refuse('a boolean', value);
      return platform === 'postgresql' ? flag : Number(flag);
    },
    fromDatabase: (raw) => BOOLEANS.get(raw) ?? Boolean(raw),
  };
}

/** Plain notation with at least `scale` decimals. No digit is dropped. */
function formatDecimal(text: string, scale: number): string | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) {
    return undefined;
  }
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = withoutTrailingZeros(digits.slice(Math.max(0, point)));
  const minus = sign === '-' && (before !== '0' || after !== '') ? '-' : '';
  return scale === 0 && after === '' ? minus + before : `${minus}${before}.${after.padEnd(scale, '0')}`;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') {
    end--;
  }
  return digits.slice(0, end);
}

export function decimalCodec({ precision = 10, scale = 0 }: ColumnShape, platform: PlatformName): Codec {
  return {
    toDatabase(value) {
      const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
      const text = (isScalar ? formatDecimal(String(value), scale) : undefined) ?? refuse('a decimal number', value);
      // Bytes are the one thing that SQLite does not turn into a float in such a column.
      const isLong = platform === 'sqlite' && text.length > FLOAT_DIGITS && significantDigits(text) > FLOAT_DIGITS;
      return isLong ? Buffer.from(text) : text;
    },
    fromDatabase(raw) {
      if (typeof raw !== 'number') {
        return formatDecimal(String(raw), scale) ?? String(raw);
      }
      if (precision <= FLOAT_DIGITS) {
        return raw.toFixed(scale);
      }
      return formatDecimal(Number.isSafeInteger(raw) ? String(raw) : raw.toPrecision(FLOAT_DIGITS), scale);
    },
    misfit(value: string | Buffer) {
      const [whole = '', fraction = ''] = String(value).replace(/^-?0?/, '').split('.');
      if (fraction.length > scale) {
        return `It has ${fraction.length} decimals, and the column keeps ${scale}. Round it, or raise the scale.`;
      }
      return whole.length > precision - scale
        ? `It has ${whole.length} digits before the point, and the column holds ${precision - scale}. Raise the precision.`
        : undefined;
    },
  };
}

function significantDigits(text: string): number {
  const [whole = '', fraction = ''] = text.replace('-', '').split('.');
  return (whole + withoutTrailingZeros(fraction)).replace(/^0+/, '').length;
}
