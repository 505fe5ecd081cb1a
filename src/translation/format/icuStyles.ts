import { currencyOf } from '../locale/currencyOf.ts';
import { TranslationError } from '../TranslationError.ts';

/** A style's name or pattern, or a `::skeleton` that the parser has turned into options. */
export type Style<Options> = string | { readonly parsedOptions: Options } | null | undefined;

type NumberOptions = Intl.NumberFormatOptions & { scale?: number };

const DATE_STYLES = ['short', 'medium', 'long', 'full'] as const;

function unknownStyle(style: string, advice: string): TranslationError {
  return new TranslationError('invalid_message', `The style "${style}" is not supported. Use ${advice}.`);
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
    throw unknownStyle(pattern, advice);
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

export function numberFormatter(style: Style<object>, tag: string): FormatNumber {
  if (typeof style === 'object' && style !== null) {
    const options: NumberOptions = style.parsedOptions;
    // In a skeleton, "percent" only adds the sign, whereas Intl would multiply by 100 too.
    return intlFormatter(tag, options.style === 'percent' ? { ...options, style: 'unit', unit: 'percent' } : options);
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

export function dateFormatter(kind: 'date' | 'time', style: Style<object>, tag: string): (value: Date) => string {
  const name = typeof style === 'string' ? style.trim() : 'medium';
  if (!DATE_STYLES.some((known) => known === name)) {
    throw unknownStyle(name, `${DATE_STYLES.join(', ')}, or a skeleton such as ::yMMMd`);
  }
  const format = new Intl.DateTimeFormat(
    tag,
    typeof style === 'object' && style ? style.parsedOptions : { [`${kind}Style`]: name },
  );
  return (value) => format.format(value);
}
