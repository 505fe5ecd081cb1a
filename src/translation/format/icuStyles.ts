import { currencyOf } from '../locale/currencyOf.ts';
import { TranslationError } from '../TranslationError.ts';
import { formatDatePattern, type LocalDate } from './formatDatePattern.ts';
import { ordinalSuffixes } from './ordinalSuffixes.ts';

/** A style's name or pattern, or a `::skeleton` that the parser has turned into options. */
export type Style = string | Skeleton | null | undefined;

interface Skeleton {
  readonly parsedOptions: object;
  /** The words of a number's skeleton. */
  readonly tokens?: ReadonlyArray<{ readonly stem: string }>;
}

type NumberOptions = Intl.NumberFormatOptions & { scale?: number };

const DATE_STYLES = ['short', 'medium', 'long', 'full'] as const;

/** The words of a number's skeleton that the parser understands. It passes over any other in silence. */
const KNOWN_STEM = new RegExp(
  `^(?:${[
    'percent|%|%x100|currency|(?:measure-)?unit|unit-width-(?:narrow|short|full-name|iso-code)|scale',
    'compact-(?:short|long)|KK?|scientific|engineering|EE?(?:\\+[!?])?0+|notation-simple',
    'precision-integer|precision-currency-standard|\\.0*(?:\\*|#*)|@+(?:\\+|#*)[rs]?|integer-width|0+',
    'rounding-mode-(?:floor|ceiling|down|up|half-(?:even|down|up))|group-(?:off|auto)|,_',
    'sign-(?:auto|never|accounting|(?:accounting-)?(?:always|except-zero))|\\(\\)[!?]?|\\+[!?_]',
  ].join('|')})$`,
);

/** The parser has these two the wrong way round. */
const CURRENCY_DISPLAYS = new Map<string, 'symbol' | 'code'>([
  ['unit-width-short', 'symbol'],
  ['unit-width-iso-code', 'code'],
]);

function refuse(message: string): never {
  throw new TranslationError('invalid_message', message);
}

/** Text, the digits with their fraction and exponent, and text. */
const NUMBER_PATTERN = /^([^#0-9@,.;'¤‰*]*)([#,]*[0,]*[#0])(?:\.(0*)(#*))?(E0)?([^#0-9@;'¤‰*]*)$/;

type FormatNumber = (value: number | bigint) => string;

function intlFormatter(tag: string, { scale, ...options }: NumberOptions): FormatNumber {
  const format = new Intl.NumberFormat(tag, { roundingMode: 'halfEven', ...options });
  // Node's versions disagree on the Swiss separator.
  return (value) =>
    format.format(scale === undefined ? value : Number(value) * scale).replaceAll(/(?<=\d)'(?=\d)/g, '’');
}

function patternFormatter(pattern: string, tag: string): FormatNumber {
  const [, prefix = '', whole, required = '', optional = '', exponent, suffix = ''] =
    NUMBER_PATTERN.exec(pattern) ?? [];
  if (whole === undefined) {
    const advice = 'integer, percent, currency, a pattern such as #,##0.00, or a skeleton such as ::currency/EUR';
    refuse(`The style "${pattern}" is not supported. Use ${advice}.`);
  }
  const format = intlFormatter(tag, {
    ...((prefix + suffix).includes('%') && { scale: 100 }),
    notation: exponent ? 'scientific' : 'standard',
    useGrouping: whole.includes(',') && 'always',
    minimumIntegerDigits: Math.max(1, whole.replace(/[#,]/g, '').length),
    minimumFractionDigits: required.length,
    maximumFractionDigits: required.length + optional.length,
  });
  // The sign goes before the prefix.
  return (value) => format(value).replace(/(?=\p{Nd})/u, () => prefix) + suffix;
}

function skeletonFormatter({ parsedOptions, tokens = [] }: Skeleton, tag: string): FormatNumber {
  const options: NumberOptions = { ...parsedOptions };
  for (const { stem } of tokens) {
    if (!KNOWN_STEM.test(stem)) {
      refuse(`"${stem}" is not supported in a number skeleton. Correct or remove it.`);
    }
    options.currencyDisplay = CURRENCY_DISPLAYS.get(stem) ?? options.currencyDisplay;
  }
  const hasPrecision = Object.keys(options).some((name) => /(?:Fraction|Significant)Digits$/.test(name));
  if (!hasPrecision && options.style !== 'currency' && options.notation !== 'compact') {
    // ICU's default for a skeleton.
    options.maximumFractionDigits = 6;
  }
  // In a skeleton, "percent" only adds the sign, whereas Intl would multiply by 100 too.
  return intlFormatter(tag, options.style === 'percent' ? { ...options, style: 'unit', unit: 'percent' } : options);
}

export function ordinalFormatter(tag: string): FormatNumber {
  const suffixes = ordinalSuffixes(tag, refuse);
  const rules = new Intl.PluralRules(tag, { type: 'ordinal' });
  const format = numberFormatter('integer', tag);
  return (value) => format(value) + (suffixes[rules.select(Number(value))] ?? suffixes.other);
}

export function numberFormatter(style: Style, tag: string): FormatNumber {
  if (typeof style === 'object' && style !== null) {
    return skeletonFormatter(style, tag);
  }
  const name = style?.trim() ?? '';
  switch (name) {
    case '':
    case 'percent':
      return intlFormatter(tag, { style: name || 'decimal', useGrouping: 'always' });
    case 'integer':
      return intlFormatter(tag, { maximumFractionDigits: 0, useGrouping: 'always' });
    case 'currency':
      return intlFormatter(tag, { style: 'currency', currency: currencyOf(tag), useGrouping: 'always' });
    default:
      return patternFormatter(name, tag);
  }
}

function datePatternFormatter(pattern: string, tag: string): (value: Date) => string {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const intlFormat = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat => {
    const key = JSON.stringify(options);
    formats.set(key, formats.get(key) ?? new Intl.DateTimeFormat(tag, { ...options, calendar: 'gregory' }));
    return formats.get(key)!;
  };
  const format = (value: Date): string => {
    const offset = -60_000 * value.getTimezoneOffset();
    const local: LocalDate = {
      clock: new Date(value.getTime() + offset),
      offset,
      zoneName: () => intlFormat({}).resolvedOptions().timeZone,
      partsOf: (options) => intlFormat(options).formatToParts(value),
    };
    return formatDatePattern(pattern, local, (problem) =>
      refuse(`The style "${pattern}" is none of ${DATE_STYLES.join(', ')}. ${problem}`),
    );
  };
  // A mistake shows when the catalogue is compiled.
  format(new Date(0));
  return format;
}

export function dateFormatter(kind: 'date' | 'time', style: Style, tag: string): (value: Date) => string {
  const written = typeof style === 'string' ? style.trim() : 'medium';
  const name = DATE_STYLES.find((known) => known === written.toLowerCase());
  if (name === undefined) {
    return datePatternFormatter(written, tag);
  }
  const format = new Intl.DateTimeFormat(
    tag,
    typeof style === 'object' && style ? style.parsedOptions : { [`${kind}Style`]: name },
  );
  // `format()` would turn the no-break space of "2:07 PM" into a plain one.
  return (value) => format.formatToParts(value).reduce((text, part) => text + part.value, '');
}
