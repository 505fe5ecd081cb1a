import { AbstractType } from '../../building/AbstractType.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import type { Form } from '../../Form.ts';
import type { Options } from '../../FormOptions.ts';
import type { FormView } from '../../FormView.ts';
import { DatePattern, type DateStyle } from '../../intl/DatePattern.ts';
import { type ClockPart, EPOCH } from '../../intl/WallClock.ts';
import { addPartFields, type PartOptions, range } from './addPartFields.ts';
import { addInputTransformer, configureTemporal, partsTransformer, textTransformer } from './dateTransformers.ts';

export interface DateOptions extends PartOptions {
  /** A pattern such as `dd.MM.yyyy`, or one of the locale's styles. */
  format: DateStyle | (string & {});
  years: readonly number[];
  months: readonly number[];
  days: readonly number[];
}

const HTML5_FORMAT = 'yyyy-MM-dd';
export const DATE_PARTS = ['year', 'month', 'day'] as const;

function yearsFromNow(first: number, last: number): number[] {
  const year = new Date().getUTCFullYear();
  return range(year + first, year + last);
}

/** A day. Its `Date` is the midnight that starts it. */
export class DateType extends AbstractType<unknown, DateOptions> {
  override configureOptions(resolver: OptionsResolver<DateOptions>): void {
    configureTemporal(resolver, 'Y-m-d', 'Enter a date that exists, in the expected format.');
    resolver
      .setDefined('placeholder')
      .setDefaults({ months: range(1, 12), days: range(1, 31) })
      .setLazyDefault('years', () => yearsFromNow(-5, 5))
      .setLazyDefault('format', ({ widget }) => (widget === 'single_text' ? HTML5_FORMAT : 'medium'))
      .setAllowedTypes('format', 'string');
  }

  override buildForm(builder: FormBuilder, options: Options<DateOptions>): void {
    const { locale } = builder;
    const pattern = new DatePattern(options.format, locale);
    if (options.widget === 'single_text') {
      builder.addViewTransformer(textTransformer(pattern, options.view_timezone));
    } else {
      const letters = pattern.parts;
      const labelOf = (part: ClockPart): ((value: number) => string) => {
        const own = new DatePattern(
          part === 'year' ? 'y' : (letters.get(part) ?? (part === 'day' ? 'd' : 'M')),
          locale,
        );
        return (value) => own.format({ ...EPOCH, [part]: value });
      };
      addPartFields(
        builder,
        options,
        DATE_PARTS.map((part) => [part, options[`${part}s`], labelOf(part)]),
      );
      builder.addViewTransformer(partsTransformer(DATE_PARTS, options.view_timezone));
      builder.config.attributes.set(
        'parts',
        [...new Set([...letters.keys(), ...DATE_PARTS])].filter((part) => builder.has(part)),
      );
    }
    addInputTransformer(builder, options, partsTransformer(DATE_PARTS, options.model_timezone));
  }

  override buildView(view: FormView, form: Form, { widget, html5, format }: Options<DateOptions>): void {
    const isNative = html5 && format === HTML5_FORMAT && form.isSynchronized;
    Object.assign(view.vars, {
      widget,
      type: isNative ? 'date' : 'text',
      parts: form.config.attributes.get('parts') ?? [],
    });
  }
}

/** A date whose select offers the last 120 years. */
export class BirthdayType extends AbstractType<unknown, DateOptions> {
  override readonly parent = DateType;

  override configureOptions(resolver: OptionsResolver<DateOptions>): void {
    resolver.setLazyDefault('years', () => yearsFromNow(-120, 0).reverse());
  }
}
