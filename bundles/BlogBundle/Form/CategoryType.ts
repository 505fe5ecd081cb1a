import { AbstractType, type FormBuilder, type OptionsResolver } from 'partita/form';
import { Category } from '../Entity/Category.ts';

export class CategoryType extends AbstractType<Category> {
  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ data_class: Category, translation_domain: 'BlogBundle', label_format: 'form.%name%' });
  }

  override buildForm(builder: FormBuilder<Category>): void {
    builder.add('name');
  }
}
