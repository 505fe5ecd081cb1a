import { TranslationError } from '../TranslationError.ts';
import { IRREGULAR_PARENTS } from './IRREGULAR_PARENTS.ts';

const LOCALE = /^[a-z\d][\w@.-]{0,63}$/i;

export function isLocale(text: unknown): text is string {
  return typeof text === 'string' && LOCALE.test(text);
}

/** One spelling for each locale: `zh-hant-tw` becomes `zh_Hant_TW`. */
export function normalizeLocale(locale: string): string {
  if (!isLocale(locale)) {
    const shown = JSON.stringify(String(locale).slice(0, 70));
    throw new TranslationError(
      'invalid_locale',
      `${shown} is not a locale. Write one like "fr", "pt_BR" or "zh-Hant".`,
    );
  }
  const [language = '', ...rest] = locale.toLowerCase().split(/[_-]/);
  const cased = rest.map((part) =>
    /^[a-z]{4}$/.test(part) ? part[0]!.toUpperCase() + part.slice(1) : part.toUpperCase(),
  );
  return [language, ...cased].join('_');
}

export function languageOf(locale: string): string {
  return locale.split(/[_@.-]/, 1)[0]!.toLowerCase();
}

function parentOf(locale: string): string | undefined {
  if (IRREGULAR_PARENTS.has(locale)) {
    return IRREGULAR_PARENTS.get(locale);
  }
  // `de_DE.UTF-8` and `fr@euro` are POSIX spellings.
  return /^[^@.]+(?=[@.])|^.+(?=_)/.exec(locale)?.[0];
}

/** A normalized locale, its parents, and then the fallbacks, each once. */
export function localeChain(locale: string, fallbacks: readonly string[]): readonly string[] {
  const chain: string[] = [];
  for (let next: string | undefined = locale; next !== undefined; next = parentOf(next)) {
    chain.push(next);
  }
  return Object.freeze([...new Set([...chain, ...fallbacks])]);
}

/** The nearest locale that `Intl` knows. English stands in for an unknown one, so that the machine's own never does. */
export function toLanguageTag(locale: string): string {
  for (const candidate of localeChain(locale, [])) {
    try {
      const [tag] = Intl.NumberFormat.supportedLocalesOf(candidate.replaceAll('_', '-'));
      if (tag !== undefined) {
        // Newer CLDR data has Latin digits for `ar`, which would change what catalogues from Symfony print.
        return tag === 'ar' ? 'ar-u-nu-arab' : tag;
      }
    } catch {
      // It is no language tag; its parent may be.
    }
  }
  return 'en';
}
