import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import type { DataTransformerInterface } from '../../data/DataTransformerInterface.ts';
import { refuse } from '../../data/TransformationFailedError.ts';
import { isTable } from '../../data/values.ts';
import { FormError } from '../../FormError.ts';
import { DatePattern } from '../../intl/DatePattern.ts';
import { type ClockPart, EPOCH, fromClock, isTimezone, toClock, type WallClock } from '../../intl/WallClock.ts';

export type Widget = 'single_text' | 'text' | 'choice';
export type Parts = Readonly<Record<string, unknown>>;

export interface TemporalOptions {
  /** One input; a text input for each part; or a select for each. */
  widget: Widget;
  /** What the data is: a `Date`, text in `input_format`, seconds since 1970, or an object of parts. */
  input: 'datetime' | 'string' | 'timestamp' | 'array';
  input_format: string;
  /** The zone of text and parts in the data. */
  model_timezone: string;
  /** The zone in which the visitor reads and types. By default that of the model. */
  view_timezone: string;
  /** Whether one input is the browser's own picker. */
  html5: boolean;
}

export function configureTemporal(
  resolver: OptionsResolver<TemporalOptions>,
  inputFormat: string,
  message: string,
): void {
  const checked = (_options: unknown, zone: string): string => {
    if (!isTimezone(zone)) {
      throw new FormError('invalid_option', `"${zone}" is not a time zone. Give a name such as Europe/Paris.`);
    }
    return zone;
  };
  resolver
    .setDefaults({
      widget: 'single_text',
      input: 'datetime',
      input_format: inputFormat,
      model_timezone: 'UTC',
      html5: true,
    })
    .setDefaults({ error_bubbling: false, invalid_message: message })
    .setLazyDefault('view_timezone', (options) => options.model_timezone)
    .setLazyDefault('compound', ({ widget }) => widget !== 'single_text')
    .setAllowedValues('widget', ['single_text', 'text', 'choice'])
    .setAllowedValues('input', ['datetime', 'string', 'timestamp', 'array'])
    .addNormalizer('model_timezone', checked)
    .addNormalizer('view_timezone', checked);
}

function clockOf(date: unknown, zone: string): WallClock {
  return date instanceof Date && !Number.isNaN(date.getTime())
    ? toClock(date, zone)
    : refuse('It takes a valid Date. For other data, set the option "input".');
}

function dateOf(clock: WallClock | undefined, zone: string): Date {
  return (clock && fromClock(clock, zone)) ?? refuse('It is no date or time in the expected format.');
}

/** Between a `Date` and text. `tidy` prepares the input. */
export function textTransformer(
  pattern: DatePattern,
  zone: string,
  base: WallClock = EPOCH,
  tidy = (text: string): string => text,
): DataTransformerInterface<Date, string> {
  return {
    transform: (date) => (date === null ? '' : pattern.format(clockOf(date, zone))),
    reverseTransform: (text) =>
      text === null || text === '' ? null : dateOf(pattern.parse(tidy(String(text)), base), zone),
  };
}

/** Between a `Date` and an object of parts, each as text. */
export function partsTransformer(
  names: readonly ClockPart[],
  zone: string,
  isPadded = false,
  base: WallClock = EPOCH,
): DataTransformerInterface<Date, Parts> {
  return {
    transform(date) {
      const clock = date === null ? undefined : clockOf(date, zone);
      return Object.fromEntries(
        names.map((name) => [name, clock ? String(clock[name]).padStart(isPadded ? 2 : 0, '0') : '']),
      );
    },
    reverseTransform(parts) {
      const table = parts === null ? {} : isTable(parts) ? parts : refuse('It takes an object of parts.');
      const texts = names.map((name) => [name, String((table[name] as string | undefined) ?? '')] as const);
      if (texts.every(([, text]) => text === '')) {
        return null;
      }
      const isComplete = texts.every(([name, text]) => (name === 'year' ? /^\d{4}$/ : /^\d{1,2}$/).test(text));
      return dateOf(
        isComplete ? { ...base, ...Object.fromEntries(texts.map(([name, text]) => [name, Number(text)])) } : undefined,
        zone,
      );
    },
  };
}

/** Converts data that is not a `Date`. An empty field gives null, whatever the data is. */
export function addInputTransformer(
  builder: FormBuilder,
  { input, input_format: format, model_timezone: zone }: TemporalOptions,
  parts: DataTransformerInterface<Date, Parts>,
  base?: WallClock,
): void {
  if (input === 'timestamp') {
    builder.addModelTransformer<number, Date>({
      transform: (seconds) => (seconds === null ? null : new Date(seconds * 1000)),
      reverseTransform: (date) => date && date.getTime() / 1000,
    });
  } else if (input !== 'datetime') {
    const inverse: DataTransformerInterface<Date> =
      input === 'array' ? parts : textTransformer(DatePattern.fromLetters(format), zone, base);
    builder.addModelTransformer<unknown, Date>({
      transform: (data) => inverse.reverseTransform(data),
      reverseTransform: (date) => date && inverse.transform(date),
    });
  }
}
