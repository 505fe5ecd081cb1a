import { AbstractType, EmailType, type FormBuilder, type OptionsResolver } from 'partita/form';
import { User } from '../Entity/User.ts';
import { EMAIL } from './fields.ts';
import { NewPasswordType } from './NewPasswordType.ts';

/** The registration form. The fields of an extension stand between the address and the password. */
export class RegistrationType extends AbstractType<User> {
  override readonly blockPrefix = 'user_registration';

  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ data_class: User });
  }

  override buildForm(builder: FormBuilder<User>): void {
    builder.add('email', EmailType, EMAIL).add('newPassword', NewPasswordType, { mapped: false, priority: -10 });
  }
}
