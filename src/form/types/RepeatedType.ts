import { AbstractType, type TypeClass } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import { refuse } from '../data/TransformationFailedError.ts';
import { isSame } from '../data/values.ts';
import type { Options } from '../FormOptions.ts';
import { TextType } from './textTypes.ts';

type Values = Readonly<Record<string, unknown>>;

interface RepeatedOptions {
  type: TypeClass;
  /** Options for both fields. */
  options: Values;
  first_options: Values;
  second_options: Values;
  first_name: string;
  second_name: string;
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === '' || value === false || isSame(value, []);
}

/** Two fields that have to agree, such as a new password. */
export class RepeatedType extends AbstractType<unknown, RepeatedOptions> {
  override configureOptions(resolver: OptionsResolver<RepeatedOptions>): void {
    resolver
      .setDefaults({
        type: TextType,
        options: {},
        first_options: {},
        second_options: {},
        first_name: 'first',
        second_name: 'second',
        error_bubbling: false,
        invalid_message: 'The two entries differ.',
      })
      .setLazyDefault('error_mapping', (options) => ({ '.': options.first_name }));
  }

  override buildForm(builder: FormBuilder, options: Options<RepeatedOptions>): void {
    const { type, first_name: first, second_name: second } = options;
    const shared = { error_bubbling: options.error_bubbling, ...options.options };
    builder
      .add(first, type, { ...shared, ...options.first_options, mapped: true })
      .add(second, type, { ...shared, ...options.second_options, mapped: true })
      .addViewTransformer<unknown, Values>({
        transform: (value) => ({ [first]: value, [second]: value }),
        reverseTransform(values) {
          const [one, other] = [values?.[first], values?.[second]];
          return isBlank(one) && isBlank(other) ? null : isSame(one, other) ? one : refuse('The values differ.');
        },
      });
  }
}
