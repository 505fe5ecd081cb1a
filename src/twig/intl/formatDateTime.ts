import { formatDatePattern } from '../../translation/index.ts';
import { fixedOffsetOf, formatOffset, identifierOf, toWallClock, type ZonedDate } from '../dates/zones.ts';
import { refuse } from '../TwigError.ts';
import { choose, formatter } from './formatters.ts';

type Options = Intl.DateTimeFormatOptions;

const STYLES = { none: undefined, short: 'short', medium: 'medium', long: 'long', full: 'full' } as const;

export interface DateTimeSettings {
  readonly dateStyle: string;
  readonly timeStyle: string;
  /** An ICU pattern, which takes the place of the styles. */
  readonly pattern: string;
  readonly calendar: string;
  readonly locale: string;
}

function intlFormat(date: ZonedDate, { calendar, locale }: DateTimeSettings, options: Options): Intl.DateTimeFormat {
  const fixed = fixedOffsetOf(date.zone);
  const timeZone = fixed === undefined ? date.zone : fixed === 0 ? 'UTC' : formatOffset(fixed);
  const system = choose<Options>({ gregorian: { calendar: 'gregory' }, traditional: {} }, calendar, 'calendar');
  return formatter<Options, Intl.DateTimeFormat>(Intl.DateTimeFormat, locale, { ...options, ...system, timeZone });
}

export function formatDateTime(date: ZonedDate, settings: DateTimeSettings): string {
  if (settings.pattern !== '') {
    const clock = toWallClock(date.zone, date.getTime());
    const local = {
      clock,
      offset: clock.getTime() - date.getTime(),
      zoneName: (): string => identifierOf(date.zone),
      partsOf: (options: Options): Intl.DateTimeFormatPart[] => intlFormat(date, settings, options).formatToParts(date),
    };
    return formatDatePattern(settings.pattern, local, refuse);
  }
  const dateStyle = choose(STYLES, settings.dateStyle, 'date format');
  const timeStyle = choose(STYLES, settings.timeStyle, 'time format');
  return intlFormat(date, settings, { dateStyle, timeStyle })
    .formatToParts(date)
    .map((part) => part.value)
    .join('');
}
