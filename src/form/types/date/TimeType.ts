import { AbstractType } from '../../building/AbstractType.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import type { Form } from '../../Form.ts';
import type { Options } from '../../FormOptions.ts';
import type { FormView } from '../../FormView.ts';
import { DatePattern } from '../../intl/DatePattern.ts';
import { EPOCH, toClock } from '../../intl/WallClock.ts';
import { addPartFields, type PartOptions, range } from './addPartFields.ts';
import { addInputTransformer, configureTemporal, partsTransformer, textTransformer } from './dateTransformers.ts';

export interface ClockOptions extends PartOptions {
  with_minutes: boolean;
  with_seconds: boolean;
  hours: readonly number[];
  minutes: readonly number[];
  seconds: readonly number[];
}

interface TimeOptions extends ClockOptions {
  /** The day that the time falls on, which decides the offset between two zones. By default 1 January 1970. */
  reference_date: Date | null;
}

export function timePartsOf(options: ClockOptions): Array<'hour' | 'minute' | 'second'> {
  return options.with_seconds ? ['hour', 'minute', 'second'] : options.with_minutes ? ['hour', 'minute'] : ['hour'];
}

/** A time of day. */
export class TimeType extends AbstractType<unknown, TimeOptions> {
  override configureOptions(resolver: OptionsResolver<TimeOptions>): void {
    configureTemporal(resolver, 'H:i:s', 'Enter a time such as 14:30.');
    resolver
      .setDefined('placeholder')
      .setDefaults({ with_minutes: true, with_seconds: false, reference_date: null })
      .setDefaults({ hours: range(0, 23), minutes: range(0, 59), seconds: range(0, 59) })
      .setAllowedTypes('reference_date', Date, 'null');
  }

  override buildForm(builder: FormBuilder, options: Options<TimeOptions>): void {
    const { model_timezone: modelZone, view_timezone: viewZone, reference_date: reference } = options;
    const base = reference === null ? EPOCH : { ...toClock(reference, modelZone), hour: 0, minute: 0, second: 0 };
    const parts = timePartsOf(options);
    const isPadded = options.widget === 'text';
    if (options.widget === 'single_text') {
      const pattern = new DatePattern('HH:mm:ss'.slice(0, parts.length * 3 - 1), 'en');
      // Browsers add or leave out the seconds as they like.
      const tidy = (text: string): string => {
        const [, hour, minute, second = '00'] = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?$/.exec(text) ?? [];
        return hour === undefined
          ? text
          : [hour, minute, second].slice(0, parts.length === 1 && minute !== '00' ? 2 : parts.length).join(':');
      };
      builder.addViewTransformer(textTransformer(pattern, viewZone, base, tidy));
    } else {
      addPartFields(
        builder,
        options,
        parts.map((part) => [part, options[`${part}s`], (value) => String(value).padStart(2, '0')]),
      );
      builder.addViewTransformer(partsTransformer(parts, viewZone, isPadded, base));
    }
    addInputTransformer(builder, options, partsTransformer(parts, modelZone, isPadded, base), base);
  }

  override buildView(view: FormView, form: Form, options: Options<TimeOptions>): void {
    const isNative = options.html5 && options.with_minutes && form.isSynchronized;
    Object.assign(view.vars, { widget: options.widget, type: isNative ? 'time' : 'text', parts: timePartsOf(options) });
    if (isNative && options.with_seconds && !options.compound) {
      view.vars.attr = { step: 1, ...view.vars.attr };
    }
  }
}
