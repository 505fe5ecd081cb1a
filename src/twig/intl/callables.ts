import { semantics } from '../../expression-language/index.ts';
import { toDate } from '../dates/parseDate.ts';
import type { TwigFilter, TwigFunction } from '../extension/TwigCallable.ts';
import { defineFilter, defineFunction } from '../library/define.ts';
import type { FormatOptions } from '../library/FormatOptions.ts';
import { formatDateTime } from './formatDateTime.ts';
import { formatNumber, formatWith } from './formatNumber.ts';
import { formatter } from './formatters.ts';

const { range, toText } = semantics;

type NameType = 'region' | 'language' | 'currency';

/** Codes that have a name but are no country: unions, continents' parts, reserved and test codes. */
const NO_COUNTRIES = new Set('AC CP CQ DG EA EU EZ IC QO TA UN XA XB ZZ'.split(' '));

function localeFrom({ locale = 'en' }: FormatOptions): (given: unknown) => string {
  return (given) => toText(given ?? (typeof locale === 'function' ? locale() : locale));
}

function nameOf(type: NameType, code: string, locale: string): string | undefined {
  const options = { type, fallback: 'none', languageDisplay: 'standard' } as const;
  const names = formatter<Intl.DisplayNamesOptions, Intl.DisplayNames>(Intl.DisplayNames, locale, options);
  try {
    return names.of(code.replaceAll('_', '-'));
  } catch {
    return undefined;
  }
}

function currencySymbol(code: string, locale: string): string {
  if (nameOf('currency', code, locale) === undefined) {
    return code;
  }
  const format = formatter<Intl.NumberFormatOptions, Intl.NumberFormat>(Intl.NumberFormat, locale, {
    style: 'currency',
    currency: code,
  });
  return format.formatToParts(0).find((part) => part.type === 'currency')!.value;
}

function timezoneName(timeZone: string, locale: string): string {
  const format = formatter<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat, locale, {
    timeZone,
    timeZoneName: 'longGeneric',
  });
  const name = format.formatToParts(Date.now()).find((part) => part.type === 'timeZoneName')!.value;
  return timeZone.includes('/') ? `${name} (${timeZone.split('/').at(-1)!.replaceAll('_', ' ')})` : name;
}

function sortedNames(
  codes: readonly string[],
  locale: string,
  find: (code: string) => string | undefined,
): Record<string, string> {
  const collator = formatter<Intl.CollatorOptions, Intl.Collator>(Intl.Collator, locale, {});
  const entries = codes.flatMap((code) => [find(code) ?? []].flat().map((name) => [code, name] as const));
  return Object.fromEntries(entries.sort(([, left], [, right]) => collator.compare(left, right)));
}

/** The two-letter codes that are not an old spelling of another. */
function currentCodes(type: 'region' | 'language'): string[] {
  const letters = (type === 'region' ? range('A', 'Z') : range('a', 'z')) as string[];
  const tagOf = (code: string): string => (type === 'region' ? `und-${code}` : code);
  return letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => !NO_COUNTRIES.has(code) && Intl.getCanonicalLocales(tagOf(code))[0] === tagOf(code));
}

export function intlFilters(options: FormatOptions): TwigFilter[] {
  const localeOf = localeFrom(options);
  const dateTime = (value: unknown, ...[dateStyle, timeStyle, pattern, zone, calendar, locale]: unknown[]): string =>
    formatDateTime(toDate(value, zone, options.timezone ?? 'UTC'), {
      dateStyle: toText(dateStyle ?? 'medium'),
      timeStyle: toText(timeStyle ?? 'medium'),
      pattern: toText(pattern),
      calendar: toText(calendar ?? 'gregorian'),
      locale: localeOf(locale),
    });
  const naming = (name: string, find: (code: string, locale: string) => string | undefined): TwigFilter =>
    defineFilter(
      `${name}(locale?)`,
      (code: unknown, locale: unknown) => toText(code) && (find(toText(code), localeOf(locale)) ?? toText(code)),
    );
  const rest = 'pattern?, timezone?, calendar?, locale?';
  return [
    defineFilter(
      'format_currency(currency, attrs?, locale?)',
      (value: unknown, currency: unknown, attributes: unknown, locale: unknown) =>
        formatWith(value, { style: 'currency', currency: toText(currency) }, attributes, localeOf(locale)),
    ),
    defineFilter(
      'format_number(attrs?, style?, type?, locale?)',
      (value: unknown, ...[attributes, style, type, locale]: unknown[]) =>
        formatNumber(value, attributes, toText(style ?? 'decimal'), toText(type ?? 'default'), localeOf(locale)),
    ),
    defineFilter(
      'format_*_number(attrs?, type?, locale?)',
      (style: string, value: unknown, ...[attributes, type, locale]: unknown[]) =>
        formatNumber(value, attributes, style, toText(type ?? 'default'), localeOf(locale)),
    ),
    defineFilter(`format_datetime(date_format?, time_format?, ${rest})`, dateTime),
    defineFilter(`format_date(date_format?, ${rest})`, (value: unknown, style: unknown, ...more: unknown[]) =>
      dateTime(value, style, 'none', ...more),
    ),
    defineFilter(`format_time(time_format?, ${rest})`, (value: unknown, ...more: unknown[]) =>
      dateTime(value, 'none', ...more),
    ),
    naming('country_name', (code, locale) => nameOf('region', code, locale)),
    naming('currency_name', (code, locale) => nameOf('currency', code, locale)),
    naming('language_name', (code, locale) => nameOf('language', code, locale)),
    naming('locale_name', (code, locale) => nameOf('language', code, locale)),
    naming('currency_symbol', currencySymbol),
    naming('timezone_name', timezoneName),
  ];
}

export function intlFunctions(options: FormatOptions): TwigFunction[] {
  const localeOf = localeFrom(options);
  const listing = (name: string, type: NameType, codes: () => string[]): TwigFunction =>
    defineFunction(`${name}(locale?)`, (locale: unknown) =>
      sortedNames(codes(), localeOf(locale), (code) => nameOf(type, code, localeOf(locale))),
    );
  return [
    listing('country_names', 'region', () => currentCodes('region')),
    listing('language_names', 'language', () => currentCodes('language')),
    listing('currency_names', 'currency', () => Intl.supportedValuesOf('currency')),
  ];
}
