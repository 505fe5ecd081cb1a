import {
  AbstractType,
  EmailType,
  type FormBuilder,
  type Options,
  type OptionsResolver,
  PasswordType,
} from 'partita/form';
import { User } from '../Entity/User.ts';
import { CURRENT_PASSWORD, UNMAPPED_EMAIL } from './fields.ts';

/** The profile form. The fields of an extension come first. The address is not mapped, as it has to be confirmed. */
export class ProfileType extends AbstractType<User> {
  override readonly blockPrefix = 'user_profile';

  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ data_class: User });
  }

  override buildForm(builder: FormBuilder<User>, { data }: Options): void {
    builder
      .add('email', EmailType, {
        ...UNMAPPED_EMAIL,
        data: (data as User | undefined)?.email,
        help: 'help.profile_email',
        priority: -10,
      })
      .add('currentPassword', PasswordType, {
        ...CURRENT_PASSWORD,
        required: false,
        help: 'help.profile_password',
        priority: -10,
      });
  }
}
