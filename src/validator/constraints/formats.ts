import { classValidator } from '../class-validator/library.ts';
import { MESSAGES } from '../messages.ts';
import { defineFormat } from './text.ts';

const { namedFormat } = MESSAGES;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/;

function succeeds(work: () => unknown): boolean {
  try {
    return work() !== undefined;
  } catch {
    return false;
  }
}

function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && classValidator().isISO8601(text, { strict: true });
}

function isLanguage(code: string): boolean {
  return /^[a-z]{2,3}$/.test(code) && !!new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code);
}

function passesLuhn(digits: string): boolean {
  const values = Array.from(digits, Number).reverse();
  const sum = values.reduce((total, digit, index) => total + (index % 2 ? (digit * 2) % 9 || digit : digit), 0);
  return /^\d+$/.test(digits) && sum > 0 && sum % 10 === 0;
}

/** The constraints on text of a standard form. */
export const FORMATS = {
  Hostname: defineFormat(
    'Hostname',
    MESSAGES.hostname,
    (text, { requireTld = true }) => classValidator().isFQDN(text, { require_tld: requireTld }),
    { requireTld: 'boolean' },
  ),
  Ip: defineFormat(
    'Ip',
    namedFormat,
    (text, { version = 4 }) => classValidator().isIP(text, version === 'all' ? undefined : version),
    { version: [4, 6, '4', '6', 'all'] },
  ),
  MacAddress: defineFormat('MacAddress', namedFormat, (text) => classValidator().isMACAddress(text)),
  Json: defineFormat('Json', namedFormat, (text) => succeeds(() => JSON.parse(text))),
  Uuid: defineFormat(
    'Uuid',
    namedFormat,
    (text, { versions }) => classValidator().isUUID(text) && (versions?.includes(Number(text[14])) ?? true),
    { versions: 'list' },
  ),
  Ulid: defineFormat('Ulid', namedFormat, (text) => /^[0-7][\dA-HJKMNP-TV-Z]{25}$/i.test(text)),
  Date: defineFormat('Date', MESSAGES.date, isDay),
  Time: defineFormat(
    'Time',
    MESSAGES.time,
    (text, { withSeconds = true }) => TIME.test(text) && text.length === (withSeconds ? 8 : 5),
    { withSeconds: 'boolean' },
  ),
  DateTime: defineFormat('DateTime', MESSAGES.dateTime, (text) => {
    const [, day = '', time = ''] = /^(.{10})[ T]([\d:]+)(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
    return TIME.test(time) && isDay(day);
  }),
  Timezone: defineFormat(
    'Timezone',
    MESSAGES.timezone,
    (text) => /^[a-z]/i.test(text) && classValidator().isTimeZone(text),
  ),
  Language: defineFormat('Language', MESSAGES.language, isLanguage),
  Locale: defineFormat(
    'Locale',
    MESSAGES.locale,
    (text) => succeeds(() => new Intl.Locale(text.replaceAll('_', '-'))) && isLanguage(text.split(/[_-]/)[0]!),
  ),
  Country: defineFormat(
    'Country',
    MESSAGES.country,
    (text, { alpha3 }) =>
      /^[A-Z]+$/.test(text) && classValidator()[alpha3 ? 'isISO31661Alpha3' : 'isISO31661Alpha2'](text),
    { alpha3: 'boolean' },
  ),
  Currency: defineFormat('Currency', MESSAGES.currency, (text) => Intl.supportedValuesOf('currency').includes(text)),
  Iban: defineFormat('Iban', namedFormat, (text) => classValidator().isIBAN(text)),
  Bic: defineFormat('Bic', namedFormat, (text) => classValidator().isBIC(text.replaceAll(' ', ''))),
  Isbn: defineFormat(
    'Isbn',
    namedFormat,
    (text, { type }) => classValidator().isISBN(text, type?.slice(4) as '10' | '13' | undefined),
    { type: ['isbn10', 'isbn13'] },
  ),
  Issn: defineFormat(
    'Issn',
    namedFormat,
    (text, { caseSensitive = false, requireHyphen = false }) =>
      classValidator().isISSN(text, { case_sensitive: caseSensitive, require_hyphen: requireHyphen }),
    { caseSensitive: 'boolean', requireHyphen: 'boolean' },
  ),
  Isin: defineFormat('Isin', namedFormat, (text) => classValidator().isISIN(text.toUpperCase())),
  Luhn: defineFormat('Luhn', MESSAGES.cardNumber, passesLuhn),
};
