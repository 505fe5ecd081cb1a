/** The tag that `Intl` takes for a locale. One that it does not know gives English, never the machine's own. */
export function languageTag(locale: string): string {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale.replaceAll('_', '-'))[0] ?? 'en';
  } catch {
    return 'en';
  }
}
