import { languageOf } from '../locale/locales.ts';

type Suffixes = Readonly<Partial<Record<Intl.LDMLPluralRule, string>> & { other: string }>;

/** Intl knows which form an ordinal takes, but not how it is written. */
const SUFFIXES: ReadonlyMap<string, Suffixes> = new Map(
  Object.entries({
    en: { one: 'st', two: 'nd', few: 'rd', other: 'th' },
    fr: { one: 'er', other: 'e' },
    de: { other: '.' },
    es: { other: '.º' },
    it: { other: 'º' },
    pt: { other: 'º' },
    nl: { other: 'e' },
  }),
);

/** What follows the digits of an ordinal, by its plural category. */
export function ordinalSuffixes(locale: string, refuse: (message: string) => never): Suffixes {
  return (
    SUFFIXES.get(languageOf(locale)) ??
    refuse(
      `Ordinals are known for ${[...SUFFIXES.keys()].join(', ')}, and not for "${locale}". Use an ICU message with "selectordinal".`,
    )
  );
}
