import { semantics } from '../../expression-language/index.ts';
import type { TwigFilter } from '../extension/TwigCallable.ts';
import { twigJs } from '../extension/twigJs.ts';
import { refuse } from '../TwigError.ts';
import { defineFilter } from './define.ts';
import type { FormatOptions } from './FormatOptions.ts';

const { isStringable, toNumber, toText } = semantics;

const MAX_DECIMALS = 100;

/** The number at the start of a text, or 0; unlike arithmetic, formatting takes `'12 kg'` and `''`. */
export function toFloat(value: unknown): number {
  return typeof value === 'string' || isStringable(value) ? parseFloat(toText(value)) || 0 : toNumber(value);
}

export function toInteger(value: unknown): number {
  return Math.trunc(toNumber(value));
}

/** Rounds half away from zero, as the number is written in decimal: 1.005 gives 1.01. */
function round(number: number, decimals: number): number {
  const scale = 10 ** Math.abs(decimals);
  const scaled = Math.abs(decimals < 0 ? number / scale : number * scale);
  if (!(scaled < 1e15)) {
    return number;
  }
  const isNearHalf = Math.abs((scaled % 1) - 0.5) < 0.01;
  const whole = Math.sign(number) * Math.round(isNearHalf ? Number(scaled.toPrecision(15)) : scaled);
  return (decimals < 0 ? whole * scale : whole / scale) + 0;
}

/** The digits of a number with that many decimals. Decimal text, as databases give it, keeps every digit. */
function toFixed(value: unknown, wanted: number): string {
  const decimals = Math.min(Math.max(0, wanted), MAX_DECIMALS);
  const isExact = typeof value === 'bigint' || (typeof value === 'string' && /^-?(?=.{16})\d+(?:\.\d+)?$/.test(value));
  const number = isExact ? (value as bigint) : round(toFloat(value), decimals);
  const units = typeof number === 'number' ? Math.round(Math.abs(number) * 10 ** decimals) : Infinity;
  if (units < 1e15) {
    const digits = String(units).padStart(decimals + 1, '0');
    return (
      (number < 0 ? '-' : '') + (decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`)
    );
  }
  if (typeof number === 'number' && !(Math.abs(number) >= 1e21)) {
    return number.toFixed(decimals);
  }
  return new Intl.NumberFormat('en', {
    useGrouping: false,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  }).format(number);
}

function formatNumber(value: unknown, decimals: number, point: string, separator: string): string {
  const digits = toFixed(value, decimals);
  const dot = digits.indexOf('.');
  const start = digits[0] === '-' ? 1 : 0;
  let end = dot === -1 ? digits.length : dot;
  let result = dot === -1 ? '' : point + digits.slice(dot + 1);
  for (; end - start > 3; end -= 3) {
    result = separator + digits.slice(end - 3, end) + result;
  }
  return digits.slice(0, end) + result;
}

export function numberFilters({ numberFormat = {} }: FormatOptions): TwigFilter[] {
  const { decimals = 0, decimalPoint = '.', thousandsSeparator = ',' } = numberFormat;
  return [
    defineFilter('abs', (value: unknown) => twigJs().filters.abs!(toNumber(value))),
    defineFilter('round(precision?, method?)', (value: unknown, precision: unknown = 0, method: unknown = 'common') => {
      if (method !== 'common' && method !== 'ceil' && method !== 'floor') {
        refuse('The method of "round" is "common", "ceil" or "floor".');
      }
      return method === 'common'
        ? round(toFloat(value), toInteger(precision))
        : twigJs().filters.round!(toFloat(value), [toInteger(precision), method]);
    }),
    defineFilter(
      'number_format(decimal?, decimal_point?, thousand_sep?)',
      (value: unknown, digits: unknown, point: unknown, separator: unknown) =>
        formatNumber(
          value,
          toInteger(digits ?? decimals),
          toText(point ?? decimalPoint),
          toText(separator ?? thousandsSeparator),
        ),
    ),
  ];
}
