import { AbstractType, type OptionsResolver, PasswordType, RepeatedType } from 'partita/form';
import { Assert } from 'partita/validator';

/** The most that a password hasher takes. */
const MAX_BYTES = 4096;

/** A new password, typed twice. Every page and command uses it, so an extension of it sets the rules for all. */
export class NewPasswordType extends AbstractType<string, Record<string, unknown>> {
  override readonly parent = RepeatedType;
  override readonly blockPrefix = 'user_new_password';

  /** @internal */
  constructor(private readonly passwordMinLength: number) {
    super();
  }

  override configureOptions(resolver: OptionsResolver<Record<string, unknown>>): void {
    const min = this.passwordMinLength;
    resolver.setDefaults({
      type: PasswordType,
      mapped: false,
      translation_domain: 'UserBundle',
      options: { attr: { autocomplete: 'new-password', minlength: min } },
      first_options: {
        label: 'field.new_password',
        help: 'help.new_password',
        help_translation_parameters: { '%min%': min },
      },
      second_options: { label: 'field.repeat_password' },
      constraints: [Assert.NotBlank(), Assert.Length({ min }), Assert.Length({ max: MAX_BYTES, countUnit: 'bytes' })],
    });
  }
}
