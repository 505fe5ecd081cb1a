import { AbstractType } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import { refuse } from '../data/TransformationFailedError.ts';
import type { Form } from '../Form.ts';
import type { Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';

interface CheckboxOptions {
  /** What the browser sends when it is checked. */
  value: string | number;
  /** Input that counts as not checked. */
  false_values: ReadonlyArray<string | null>;
}

export class CheckboxType extends AbstractType<boolean, CheckboxOptions> {
  override configureOptions(resolver: OptionsResolver<CheckboxOptions>): void {
    resolver
      .setDefaults({ value: '1', false_values: [null], compound: false, empty_data: null })
      .setAllowedTypes('false_values', 'array')
      // It stands for input, where any text means "checked".
      .addNormalizer('empty_data', (_options, value) => (value === false ? null : value));
  }

  override buildForm(builder: FormBuilder<boolean>, options: Options<CheckboxOptions>): void {
    builder.config.kind = 'checkbox';
    builder.addViewTransformer<boolean, string>({
      transform(isChecked) {
        if (isChecked !== null && typeof isChecked !== 'boolean') {
          refuse('It takes true or false.');
        }
        return isChecked ? String(options.value) : null;
      },
      reverseTransform: (text) => text !== null && !options.false_values.includes(text),
    });
  }

  override buildView(view: FormView, form: Form<boolean>, options: Options<CheckboxOptions>): void {
    Object.assign(view.vars, { value: options.value, checked: form.viewData !== null });
  }
}

/** One radio button. For a group of them, use `ChoiceType` with `expanded`. */
export class RadioType extends AbstractType<boolean, CheckboxOptions> {
  override readonly parent = CheckboxType;
}
