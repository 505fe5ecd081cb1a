import { dayOfYear, formatDate } from '../dates/formatDate.ts';
import { fixedOffsetOf, formatOffset, toWallClock, type ZonedDate } from '../dates/zones.ts';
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

function formatField(date: ZonedDate, field: string, settings: DateTimeSettings): string {
  const clock = toWallClock(date.zone, date.getTime());
  const width = field.length === 4 ? 'long' : field.length === 5 ? 'narrow' : 'short';
  const number = (value: number | string): string => String(Number(value)).padStart(field.length, '0');
  const word = (type: Intl.DateTimeFormatPartTypes, options: Options): string => {
    const parts = intlFormat(date, settings, options).formatToParts(date);
    const index = parts.findIndex((part) => part.type === type);
    // Some languages write the month as a number and a sign.
    return (
      parts[index]!.value +
      (type === 'month' && /^\d+$/.test(parts[index]!.value) ? (parts[index + 1]?.value ?? '') : '')
    );
  };
  const letter = field[0]!;
  const simple = { d: 'j', H: 'G', h: 'g', m: 'i', s: 's', w: 'W' }[letter];
  if (simple !== undefined) {
    return number(formatDate(date, simple));
  }
  switch (letter) {
    case 'y':
    case 'Y':
      return number(formatDate(date, letter === 'y' ? 'Y' : 'o').slice(field.length === 2 ? -2 : 0));
    case 'M':
    case 'L':
      return field.length < 3
        ? number(clock.getUTCMonth() + 1)
        : word('month', letter === 'M' ? { month: width, day: 'numeric' } : { month: width });
    case 'E':
    case 'c':
    case 'e':
      return letter !== 'E' && field.length < 3
        ? number(formatDate(date, 'N'))
        : word('weekday', letter === 'c' ? { weekday: width } : { weekday: width, month: 'long', day: 'numeric' });
    case 'D':
      return number(dayOfYear(clock) + 1);
    case 'Q':
      return (field.length > 2 ? 'Q' : '0'.repeat(field.length - 1)) + String(Math.trunc(clock.getUTCMonth() / 3) + 1);
    case 'G':
      return word('era', { era: width, year: 'numeric' });
    case 'a':
      return word('dayPeriod', { hour: 'numeric', hour12: true });
    case 'k':
    case 'K':
      return number(letter === 'k' ? clock.getUTCHours() || 24 : clock.getUTCHours() % 12);
    case 'S':
      return formatDate(date, 'v').padEnd(field.length, '0').slice(0, field.length);
    case 'z':
      return word('timeZoneName', { timeZoneName: field.length < 4 ? 'short' : 'long' });
    case 'V':
      return formatDate(date, 'e');
    case 'Z':
    case 'x':
    case 'X': {
      const hasColon = field.length === 5 || (letter !== 'Z' && field.length === 3);
      const isZulu = formatDate(date, 'p') === 'Z' && (letter === 'X' || field === 'ZZZZZ');
      return isZulu ? 'Z' : formatDate(date, hasColon ? 'P' : 'O');
    }
    default:
      return refuse(`The date pattern has the unknown letter "${letter}". Put literal text between single quotes.`);
  }
}

export function formatDateTime(date: ZonedDate, settings: DateTimeSettings): string {
  if (settings.pattern !== '') {
    return settings.pattern.replaceAll(/'((?:[^']|'')+)'|''|([a-zA-Z])\2*/g, (piece, quoted?: string) =>
      piece[0] === "'" ? (quoted?.replaceAll("''", "'") ?? "'") : formatField(date, piece, settings),
    );
  }
  const dateStyle = choose(STYLES, settings.dateStyle, 'date format');
  const timeStyle = choose(STYLES, settings.timeStyle, 'time format');
  return intlFormat(date, settings, { dateStyle, timeStyle })
    .formatToParts(date)
    .map((part) => part.value)
    .join('');
}
