import { AbstractTypeExtension, type FormBuilder } from 'partita/form';
import { ProfileType, RegistrationType } from 'partita/user-bundle';
import type { User } from '../Entity/User.ts';

/** Adds this application's column to the forms of UserBundle. */
export class DisplayNameExtension extends AbstractTypeExtension<User> {
  readonly extendedTypes = [RegistrationType, ProfileType];

  override buildForm(builder: FormBuilder<User>): void {
    builder.add('displayName', null, {
      label: 'form.display_name',
      help: 'form.display_name_help',
      translation_domain: 'messages',
    });
  }
}
