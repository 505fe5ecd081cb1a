import { t } from '../../../translation/index.ts';
import { AbstractType } from '../../building/AbstractType.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import type { DataTransformerInterface } from '../../data/DataTransformerInterface.ts';
import type { Form } from '../../Form.ts';
import type { Options } from '../../FormOptions.ts';
import type { FormView } from '../../FormView.ts';
import { DatePattern } from '../../intl/DatePattern.ts';
import { emptyPart } from './addPartFields.ts';
import {
  addInputTransformer,
  configureTemporal,
  type Parts,
  partsTransformer,
  textTransformer,
  type Widget,
} from './dateTransformers.ts';
import { DATE_PARTS, type DateOptions, DateType } from './DateType.ts';
import { type ClockOptions, timePartsOf, TimeType } from './TimeType.ts';

interface DateTimeOptions extends DateOptions, ClockOptions {
  /** With either of these, the date and the time are two fields. */
  date_widget: Widget | undefined;
  time_widget: Widget | undefined;
  date_format: DateOptions['format'] | undefined;
}

const HTML5_FORMAT = "yyyy-MM-dd'T'HH:mm:ss";
const ISO = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d)?(?:\.\d+)?(?:(Z)|([+-])(\d\d):?([0-5]\d))?$/;

/** What a `datetime-local` input sends. A client that names an offset gets that in place of the view's zone. */
function isoTransformer(zone: string): DataTransformerInterface<Date, string> {
  const pattern = new DatePattern(HTML5_FORMAT, 'en');
  return {
    transform: textTransformer(pattern, zone).transform,
    async reverseTransform(text) {
      const [, day, time, seconds = ':00', utc, sign, hours = 0, minutes = 0] = ISO.exec(text ?? '') ?? [];
      const date = await textTransformer(pattern, utc || sign ? 'UTC' : zone).reverseTransform(
        day ? `${day}T${time}${seconds}` : text,
      );
      return (
        date && new Date(date.getTime() - (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes)))
      );
    },
  };
}

function addHalves(builder: FormBuilder, options: Options<DateTimeOptions>): void {
  const { required, html5, placeholder, invalid_message, invalid_message_parameters, years, months, days } = options;
  const { hours, minutes, seconds, with_minutes, with_seconds } = options;
  const half = (name: 'date' | 'time', label: string): object => {
    const widget = options[`${name}_widget`] ?? options.widget;
    const attr = { 'aria-label': t(label, {}, 'validators') };
    const shared = { required, html5, placeholder, invalid_message, invalid_message_parameters, error_bubbling: true };
    const emptyData = emptyPart(options, name);
    return {
      ...shared,
      widget,
      attr,
      input: 'array',
      empty_data: async (form: Form) => (await emptyData(form)) || (widget === 'single_text' ? '' : {}),
    };
  };
  builder
    .add('date', DateType, { ...half('date', 'Date'), years, months, days, format: options.date_format })
    .add('time', TimeType, { ...half('time', 'Time'), hours, minutes, seconds, with_minutes, with_seconds })
    .addViewTransformer(partsTransformer([...DATE_PARTS, ...timePartsOf(options)], options.view_timezone))
    .addViewTransformer<Parts, { date?: Parts | null; time?: Parts | null }>({
      transform: (parts) => ({ date: parts, time: parts }),
      reverseTransform(halves) {
        const { year, month, day } = halves?.date ?? {};
        return { ...halves?.time, year, month, day };
      },
    });
}

/** A date with a time. */
export class DateTimeType extends AbstractType<unknown, DateTimeOptions> {
  override readonly blockPrefix = 'datetime';

  override configureOptions(resolver: OptionsResolver<DateTimeOptions>): void {
    configureTemporal(resolver, 'Y-m-d H:i:s', 'Enter a date and a time that exist, in the expected format.');
    resolver
      .setDefined(
        'placeholder',
        'date_widget',
        'time_widget',
        'date_format',
        'years',
        'months',
        'days',
        'hours',
        'minutes',
        'seconds',
      )
      .setDefaults({ format: HTML5_FORMAT, with_minutes: true, with_seconds: false })
      .setLazyDefault(
        'compound',
        (options) => options.widget !== 'single_text' || (options.date_widget ?? options.time_widget) !== undefined,
      )
      .setAllowedTypes('format', 'string');
  }

  override buildForm(builder: FormBuilder, options: Options<DateTimeOptions>): void {
    const { format, view_timezone: zone } = options;
    if (options.compound) {
      addHalves(builder, options);
    } else {
      builder.addViewTransformer(
        format === HTML5_FORMAT ? isoTransformer(zone) : textTransformer(new DatePattern(format, builder.locale), zone),
      );
    }
    addInputTransformer(
      builder,
      options,
      partsTransformer([...DATE_PARTS, ...timePartsOf(options)], options.model_timezone),
    );
  }

  override buildView(view: FormView, form: Form, options: Options<DateTimeOptions>): void {
    const isNative = options.html5 && options.format === HTML5_FORMAT && form.isSynchronized && !options.compound;
    Object.assign(view.vars, {
      widget: options.widget,
      type: isNative ? 'datetime-local' : 'text',
      parts: ['date', 'time'],
    });
    // With steps of a minute, a browser would refuse a stored time that has seconds.
    if (isNative && (options.with_seconds || /:(?!00)\d\d$/.test(String(form.viewData)))) {
      view.vars.attr = { step: 1, ...view.vars.attr };
    }
  }
}
