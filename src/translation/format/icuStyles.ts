import { TranslationError } from '../TranslationError.ts';

/** A style's name or pattern, or a `::skeleton` that the parser has turned into options. */
export type Style<Options> = string | { readonly parsedOptions: Options } | null | undefined;

type NumberOptions = Intl.NumberFormatOptions & { scale?: number };

const DATE_STYLES = ['short', 'medium', 'long', 'full'] as const;

function unknownStyle(style: string, advice: string): TranslationError {
  return new TranslationError('invalid_message', `The style "${style}" is not supported. Use ${advice}.`);
}

function numberOptionsOf(style: string): NumberOptions {
  if (style === '' || style === 'percent') {
    return { style: style || 'decimal', useGrouping: 'always' };
  }
  if (style === 'integer') {
    return { maximumFractionDigits: 0, useGrouping: 'always' };
  }
  const [, whole, required = '', optional = '', percent] = /^([#,]*[0,]*[#0])(?:\.(0*)(#*))?(%)?$/.exec(style) ?? [];
  if (whole === undefined) {
    throw unknownStyle(style, 'integer, percent, a pattern such as #,##0.00, or a skeleton such as ::currency/EUR');
  }
  return {
    style: percent ? 'percent' : 'decimal',
    useGrouping: whole.includes(',') && 'always',
    minimumIntegerDigits: Math.max(1, whole.replace(/[#,]/g, '').length),
    minimumFractionDigits: required.length,
    maximumFractionDigits: required.length + optional.length,
  };
}

export function numberFormatter(style: Style<object>, tag: string): (value: number | bigint) => string {
  const isSkeleton = typeof style === 'object' && style !== null;
  const options: NumberOptions = isSkeleton ? style.parsedOptions : numberOptionsOf(style?.trim() ?? '');
  // In a skeleton, "percent" only adds the sign, whereas Intl would multiply by 100 too.
  const unit = isSkeleton && options.style === 'percent' ? { style: 'unit' as const, unit: 'percent' } : {};
  const format = new Intl.NumberFormat(tag, { roundingMode: 'halfEven', ...options, ...unit });
  const { scale } = options;
  return (value) => format.format(scale === undefined ? value : Number(value) * scale);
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
