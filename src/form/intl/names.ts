import { languageTag } from './languageTag.ts';
import { remembered } from './remembered.ts';

type Kind = 'region' | 'language' | 'currency';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz'.split('');
const PAIRS = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
/** Regions that have a name and are no countries in ISO 3166. */
const OTHER_REGIONS = new Set('AC CP CQ DG EA EU EZ IC QO TA UN XA XB ZZ'.split(' '));
/** `Intl` still lists these zones under names that they no longer have. */
const RENAMED_ZONES = new Map(
  Object.entries({
    'Africa/Asmera': 'Africa/Asmara',
    'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
    'America/Godthab': 'America/Nuuk',
    'Asia/Calcutta': 'Asia/Kolkata',
    'Asia/Katmandu': 'Asia/Kathmandu',
    'Asia/Rangoon': 'Asia/Yangon',
    'Asia/Saigon': 'Asia/Ho_Chi_Minh',
    'Atlantic/Faeroe': 'Atlantic/Faroe',
    'Europe/Kiev': 'Europe/Kyiv',
    'Pacific/Enderbury': 'Pacific/Kanton',
    'Pacific/Ponape': 'Pacific/Pohnpei',
    'Pacific/Truk': 'Pacific/Chuuk',
  }),
);

const displayNames = remembered(
  (type: Kind, locale: string) =>
    new Intl.DisplayNames(languageTag(locale), { type, fallback: 'none', languageDisplay: 'standard' }),
);

/** `Intl` has no lists of these. A code counts when it has a name and has not been replaced by another. */
export const countryCodes = remembered(() =>
  PAIRS.map((pair) => pair.toUpperCase()).filter(
    (code) =>
      !OTHER_REGIONS.has(code) &&
      displayNames('region', 'en').of(code) &&
      new Intl.Locale(`und-${code}`).region === code,
  ),
);

export const languageCodes = remembered(() =>
  [...PAIRS, ...'ast ceb chr ckb fil gsw haw kab kok mai nds sah yue'.split(' ')].filter(
    (code) => displayNames('language', 'en').of(code) && new Intl.Locale(code).language === code,
  ),
);

export const localeCodes = remembered(() =>
  Intl.DateTimeFormat.supportedLocalesOf(languageCodes()).flatMap((language) => {
    const regional = countryCodes().filter((country) => isKnownLocale(`${language}-${country}`, language, country));
    return [language, ...regional.map((country) => `${language}_${country}`)];
  }),
);

/** Asking `Intl` about every pair takes seconds, so only languages of several countries are tried in each. */
const WIDESPREAD = new Set('ar bn ca da de el en es fa fr hr it ko ms ne nl pt ro ru sq sv sw ta tr ur'.split(' '));
const homeOf = remembered((language: string) => new Intl.Locale(language).maximize());

function isKnownLocale(tag: string, language: string, country: string): boolean {
  if (homeOf(language).region === country || ['zh-TW', 'zh-HK', 'zh-SG'].includes(tag)) {
    return true;
  }
  return WIDESPREAD.has(language) && new Intl.NumberFormat(tag).resolvedOptions().locale === tag;
}

const named = new WeakMap<object, (locale: string) => Map<string, string>>();

/** Codes by their names in a locale, in that locale's order. */
export function namedChoices(kind: Kind, codes: () => readonly string[], locale: string): Map<string, string> {
  const compute = (tag: string): Map<string, string> => {
    const choices = new Map<string, string>();
    for (const code of codes()) {
      const name = displayNames(kind, tag).of(code.replace('_', '-')) ?? code;
      choices.set(choices.has(name) ? `${name} (${code})` : name, code);
    }
    const { compare } = new Intl.Collator(tag);
    return new Map([...choices].sort(([first], [second]) => compare(first, second)));
  };
  return (named.get(codes) ?? named.set(codes, remembered(compute)).get(codes)!)(languageTag(locale));
}

export function timezoneChoices(): Map<string, string> {
  const zones = new Set([
    ...Intl.supportedValuesOf('timeZone')
      .map((zone) => RENAMED_ZONES.get(zone) ?? zone)
      .sort(),
    'UTC',
  ]);
  return new Map(Array.from(zones, (zone) => [zone.replaceAll('/', ' / ').replaceAll('_', ' '), zone]));
}
