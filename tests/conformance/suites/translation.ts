import { TranslationError, Translator } from 'partita/translation';

export function run({ catalogues, fallbacks, locale, key, params, domain }) {
  try {
    const translator = new Translator({ fallbacks });
    for (const [language, domains] of Object.entries(catalogues)) {
      Object.entries(domains).forEach(([name, messages]) => translator.addMessages(language, messages, name));
    }
    const values = Object.entries(params).map(([name, value]) => [name, value?.$date ? new Date(value.$date) : value]);
    return { value: translator.trans(key, Object.fromEntries(values), domain, locale) };
  } catch (error) {
    if (error instanceof TranslationError) {
      return { error: 'invalid_argument' };
    }
    throw error;
  }
}
