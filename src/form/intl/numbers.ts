import { refuse } from '../data/TransformationFailedError.ts';
import { languageTag } from './languageTag.ts';
import { remembered } from './remembered.ts';

export type RoundingMode = 'halfExpand' | 'halfEven' | 'halfTrunc' | 'expand' | 'trunc' | 'ceil' | 'floor';

/** A number as text, such as `-12.5` or `125e-1`. Working on it keeps every digit. */
export type Decimal = `${number}`;

export interface NumberSyntax {
  readonly locale: string;
  /** `auto` is lenient: it reads a plus sign, and a separator of thousands wherever that cannot be a decimal mark. */
  readonly grouping: boolean | 'auto';
  /** The decimals that the field keeps, if it limits them. */
  readonly scale: number | null;
}

const MAX_LENGTH = 100;
const AMBIGUOUS = 'This could mean a whole number or a fraction. Enter {{ whole }} or {{ fraction }}.';

const formatter = remembered(
  (locale: string, options: Intl.NumberFormatOptions) => new Intl.NumberFormat(languageTag(locale), options),
);

const symbolsOf = remembered((locale: string) => {
  const parts = formatter(locale, {}).formatToParts(1_234_567.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)!.value;
  return {
    decimal: symbol('decimal'),
    group: symbol('group').replace(/\s/, ' ').replace('’', "'"),
    /** 2 in India, where a million is 10,00,000. */
    groupSize: parts.filter((part) => part.type === 'integer')[1]!.value.length,
    digits: Array.from({ length: 10 }, (_item, digit) => formatter(locale, {}).format(digit)),
  };
});

/** The text with Latin digits, and one kind each of space, apostrophe and minus. */
function simplify(text: string, digits: readonly string[]): string {
  return text
    .normalize('NFKC')
    .replaceAll(/\p{Cf}/gu, '')
    .replaceAll(/\p{Nd}/gu, (digit) => (digits.includes(digit) ? String(digits.indexOf(digit)) : digit))
    .replaceAll(/\s/g, ' ')
    .replaceAll('’', "'")
    .replaceAll(/[−–]/g, '-')
    .trim();
}

/** Reads a number as people write it. */
export function parseNumber(input: string, { locale, grouping, scale }: NumberSyntax): Decimal {
  const { decimal, group, groupSize, digits } = symbolsOf(locale);
  const simple = input.length > MAX_LENGTH ? '' : simplify(input, digits);
  const text = grouping === 'auto' ? simple.replace(/^\+(?!-)/, '') : simple;
  const [, sign, body, exponent = ''] = /^(-?)([\d.,' ٫٬]+)(e[+-]?\d{1,2})?$/i.exec(text) ?? refuse('It is no number.');
  const finish = (whole: string, fraction = ''): Decimal =>
    whole + fraction === ''
      ? refuse('It has no digits.')
      : (`${sign}${whole || '0'}.${fraction || '0'}${exponent}` as Decimal);

  const separators = grouping === false ? '' : `${group} '`;
  const marks = [decimal, ...['.', ','].filter((mark) => mark !== group)].join('');
  const groups = `[1-9]\\d{0,${groupSize - 1}}(?:[${separators}]\\d{${groupSize}})*`;
  const grouped = new RegExp(`^(${groups}[${separators}]\\d{3})(?:[${marks}](\\d*))?$`).exec(body!);
  const plain = new RegExp(`^(\\d*)(?:[${grouping === true ? marks : `${decimal}.,`}](\\d*))?$`).exec(body!);
  if (grouped !== null && plain !== null && (scale === null || scale >= 3)) {
    const parameters = {
      '{{ whole }}': sign + plain[1]! + plain[2]!,
      '{{ fraction }}': sign + plain[1]! + decimal + plain[2]!,
    };
    refuse('The separator may be a decimal mark.', AMBIGUOUS, parameters);
  }
  if (grouped !== null) {
    return finish(grouped[1]!.replaceAll(/\D/g, ''), grouped[2]);
  }
  return plain === null ? refuse('It is no number.') : finish(plain[1]!, plain[2]);
}

/** Multiplies by a power of ten. */
export function shift(value: Decimal, places: number): Decimal {
  const [digits, exponent = '0'] = value.toLowerCase().split('e');
  return `${digits}e${Number(exponent) + places}` as Decimal;
}

interface Precision {
  readonly minimum: number;
  readonly maximum: number;
  readonly mode: RoundingMode;
}

export function formatNumber(
  value: Decimal,
  locale: string,
  grouping: boolean,
  { minimum, maximum, mode }: Precision,
): string {
  const options: Intl.NumberFormatOptions = {
    minimumFractionDigits: minimum,
    maximumFractionDigits: maximum,
    roundingMode: mode,
    useGrouping: grouping && 'always',
    signDisplay: 'negative',
  };
  return formatter(locale, options).format(value).replaceAll(/\s/g, ' ').replaceAll("'", '’');
}

/** Digits with a point and no exponent, rounded to `scale` decimals if there is one. */
export function round(value: Decimal, scale: number | null, mode: RoundingMode): Decimal {
  return formatNumber(value, 'en', false, { minimum: scale ?? 0, maximum: scale ?? 100, mode }) as Decimal;
}

/** A currency's symbol, and whether the locale puts it before the amount. */
export function currencySymbol(currency: string, locale: string): { symbol: string; isFirst: boolean } {
  const parts = formatter(locale, { style: 'currency', currency }).formatToParts(1);
  const position = parts.findIndex((part) => part.type === 'currency');
  return { symbol: parts[position]!.value, isFirst: position < parts.findIndex((part) => part.type === 'integer') };
}
