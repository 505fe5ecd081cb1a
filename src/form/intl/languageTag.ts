/** The tag that `Intl` takes for a locale. One that it does not know gives English, never the machine's own. */
export function languageTag(locale: string): string {
  try {
    const [tag = 'en'] = Intl.NumberFormat.supportedLocalesOf(locale.replaceAll('_', '-'));
    // The digits that messages have in this locale.
    return tag === 'ar' ? 'ar-u-nu-arab' : tag;
  } catch {
    return 'en';
  }
}
