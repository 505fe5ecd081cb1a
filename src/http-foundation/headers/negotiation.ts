import { parseParameters, splitHeader } from './syntax.ts';

function qualitiesOf(header: string | undefined): Map<string, number> {
  const qualities = new Map<string, number>();
  for (const item of splitHeader(header ?? '', ',')) {
    const [value, ...parameters] = splitHeader(item, ';');
    const quality = parseParameters(parameters).get('q');
    if (value !== undefined && !value.includes('=')) {
      qualities.delete(value);
      qualities.set(value, typeof quality === 'string' ? Number.parseFloat(quality) || 0 : 1);
    }
  }
  return qualities;
}

/** The values of an `Accept` or `Accept-*` header, best first, without those that `q=0` refuses. */
export function acceptedValues(header: string | undefined): string[] {
  return [...qualitiesOf(header)]
    .filter(([, quality]) => quality > 0)
    .sort(([, first], [, second]) => second - first)
    .map(([value]) => value);
}

/** Writes a language tag as a locale: `pt-br` gives `pt_BR`. */
export function toLocale(tag: string): string {
  const [language = '', ...rest] = tag.split('-');
  if (rest[0] === undefined) {
    return tag;
  }
  return language === 'i' ? rest[0] : [language.toLowerCase(), ...rest.map((part) => part.toUpperCase())].join('_');
}

function comparable(locale: string): string {
  return locale.toLowerCase().replaceAll('-', '_');
}

/** The offered locale that suits an `Accept-Language` best, or else the first that it does not refuse. */
export function chooseLanguage(header: string | undefined, offered: readonly string[]): string | undefined {
  const wanted = acceptedValues(header).map((tag) => comparable(toLocale(tag)));
  const mentioned = new Set([...qualitiesOf(header).keys()].map(comparable));
  for (const locale of wanted) {
    // "de-AT" stands for "de" too, unless the client gives "de" a rank of its own.
    const language = locale.split('_', 1)[0] ?? locale;
    for (const candidate of mentioned.has(language) ? [locale] : [locale, language]) {
      const match = offered.find((offer) => comparable(offer) === candidate);
      if (match !== undefined) {
        return match;
      }
    }
  }
  return offered.find((offer) => !mentioned.has(comparable(offer))) ?? offered[0];
}
