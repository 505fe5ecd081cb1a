import { AbstractType } from '../../building/AbstractType.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import { countryCodes, languageCodes, localeCodes, namedChoices, timezoneChoices } from '../../intl/names.ts';
import type { ChoiceOptions } from './ChoiceOptions.ts';
import { ChoiceType } from './ChoiceType.ts';

interface NamedOptions extends ChoiceOptions {
  /** The language of the names. By default the request's. */
  choice_translation_locale: string | null;
}

abstract class NamedChoiceType extends AbstractType<unknown, NamedOptions> {
  override readonly parent = ChoiceType;
  protected abstract readonly kind: 'region' | 'language' | 'currency';
  protected abstract readonly codes: () => readonly string[];

  override configureOptions(resolver: OptionsResolver<NamedOptions>): void {
    resolver
      .setDefaults({ choice_translation_locale: null, choice_translation_domain: false })
      .setLazyDefault(
        'choice_loader',
        (options) => (builder) =>
          namedChoices(this.kind, this.codes, options.choice_translation_locale ?? builder.locale),
      );
  }
}

/** A country, as its ISO 3166 code: `DE`. */
export class CountryType extends NamedChoiceType {
  protected readonly kind = 'region';
  protected readonly codes = countryCodes;
}

/** A language, as its ISO 639 code: `de`. */
export class LanguageType extends NamedChoiceType {
  protected readonly kind = 'language';
  protected readonly codes = languageCodes;
}

/** A language, alone or with a country: `de_AT`. */
export class LocaleType extends NamedChoiceType {
  protected readonly kind = 'language';
  protected readonly codes = localeCodes;
}

/** A currency, as its ISO 4217 code: `EUR`. */
export class CurrencyType extends NamedChoiceType {
  protected readonly kind = 'currency';
  protected readonly codes = (): string[] => Intl.supportedValuesOf('currency');
}

/** A time zone, as its IANA name: `Europe/Berlin`. */
export class TimezoneType extends AbstractType<unknown, ChoiceOptions> {
  override readonly parent = ChoiceType;

  override configureOptions(resolver: OptionsResolver<ChoiceOptions>): void {
    resolver.setDefaults({ choice_translation_domain: false, choice_loader: timezoneChoices });
  }
}
