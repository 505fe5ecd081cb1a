import { semantics } from '../../expression-language/index.ts';
import { ordinalSuffixes } from '../../translation/index.ts';
import { toFloat } from '../library/numbers.ts';
import { entriesOf, iterable } from '../runtime/collections.ts';
import { refuse } from '../TwigError.ts';
import { choose, formatter } from './formatters.ts';

const { isNumeric, isTruthy, toText } = semantics;

type Options = Intl.NumberFormatOptions;

const ROUNDING_MODES: Readonly<Record<string, Options['roundingMode']>> = {
  ceiling: 'ceil',
  floor: 'floor',
  down: 'trunc',
  up: 'expand',
  halfeven: 'halfEven',
  halfdown: 'halfTrunc',
  halfup: 'halfExpand',
};

const ATTRIBUTES: Readonly<Record<string, (value: unknown) => Options>> = {
  fraction_digit: (value) => ({ minimumFractionDigits: toFloat(value), maximumFractionDigits: toFloat(value) }),
  min_fraction_digit: (value) => ({ minimumFractionDigits: toFloat(value) }),
  max_fraction_digit: (value) => ({ maximumFractionDigits: toFloat(value) }),
  integer_digit: (value) => ({ minimumIntegerDigits: toFloat(value) }),
  min_integer_digit: (value) => ({ minimumIntegerDigits: toFloat(value) }),
  min_significant_digits_used: (value) => ({ minimumSignificantDigits: toFloat(value) }),
  max_significant_digits_used: (value) => ({ maximumSignificantDigits: toFloat(value) }),
  grouping_used: (value) => ({ useGrouping: isTruthy(value) }),
  rounding_mode: (value) => ({ roundingMode: choose(ROUNDING_MODES, toText(value), 'rounding mode') }),
};

const STYLES: Readonly<Record<string, Options>> = {
  decimal: {},
  percent: { style: 'percent' },
  scientific: { notation: 'scientific', maximumFractionDigits: 15 },
  compact: { notation: 'compact' },
  ordinal: { maximumFractionDigits: 0 },
};

/** Formats with Intl options and Twig's attributes, such as `fraction_digit`. Decimal text keeps every digit. */
export function formatWith(value: unknown, options: Options, attributes: unknown, locale: string): string {
  const all: Options = { roundingMode: 'halfEven', useGrouping: true, ...options };
  for (const [name, setting] of entriesOf(iterable(attributes ?? [], 'The argument "attrs"'))) {
    Object.assign(all, choose(ATTRIBUTES, toText(name), 'number attribute')(setting));
  }
  const isExact = typeof value === 'bigint' || (typeof value === 'string' && isNumeric(value));
  return formatter<Options, Intl.NumberFormat>(Intl.NumberFormat, locale, all).format(
    isExact ? (value as bigint) : toFloat(value),
  );
}

export function formatNumber(value: unknown, attributes: unknown, style: string, type: string, locale: string): string {
  const isWhole = choose({ default: false, double: false, int32: true, int64: true }, type, 'number type');
  const number = isWhole ? Math.trunc(toFloat(value)) : value;
  const text = formatWith(number, choose(STYLES, style, 'number style'), attributes, locale);
  if (style !== 'ordinal') {
    return text;
  }
  const suffixes = ordinalSuffixes(locale, refuse);
  const rules = formatter<Intl.PluralRulesOptions, Intl.PluralRules>(Intl.PluralRules, locale, { type: 'ordinal' });
  return text + (suffixes[rules.select(toFloat(number))] ?? suffixes.other);
}
