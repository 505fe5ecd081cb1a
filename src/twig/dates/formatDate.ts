import { LRUCache } from 'lru-cache';
import { dayOfYear, isoWeekOf } from '../../support/index.ts';
import { abbreviationOf, DAY, formatOffset, identifierOf, offsetOf, type ZonedDate } from './zones.ts';

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

interface Moment {
  /** Its UTC fields are the local ones. */
  readonly clock: Date;
  readonly date: ZonedDate;
  readonly offset: number;
}

type Field = (moment: Moment) => string | number;

const TWO_DIGITS = Array.from({ length: 100 }, (_unused, number) => String(number).padStart(2, '0'));

function pad(number: number, digits = 2): string {
  return (digits === 2 ? TWO_DIGITS[number] : undefined) ?? String(number).padStart(digits, '0');
}

export function daysInMonth(clock: Date, month = clock.getUTCMonth()): number {
  return new Date(new Date(clock).setUTCMonth(month + 1, 0)).getUTCDate();
}

function isSummerTime({ date, offset }: Moment): boolean {
  return [0, 6].some((month) => offsetOf(date.zone, new Date(date).setUTCMonth(month, 1)) < offset);
}

const FIELDS: Readonly<Record<string, Field>> = {
  d: ({ clock }) => pad(clock.getUTCDate()),
  D: ({ clock }) => WEEKDAYS[clock.getUTCDay()]!.slice(0, 3),
  j: ({ clock }) => clock.getUTCDate(),
  l: ({ clock }) => WEEKDAYS[clock.getUTCDay()]!,
  N: ({ clock }) => clock.getUTCDay() || 7,
  S: ({ clock }) => ['th', 'st', 'nd', 'rd'][clock.getUTCDate() === 31 ? 1 : clock.getUTCDate() % 20] ?? 'th',
  w: ({ clock }) => clock.getUTCDay(),
  z: ({ clock }) => dayOfYear(clock) - 1,
  W: ({ clock }) => pad(isoWeekOf(clock).week),
  o: ({ clock }) => isoWeekOf(clock).year,
  F: ({ clock }) => MONTHS[clock.getUTCMonth()]!,
  M: ({ clock }) => MONTHS[clock.getUTCMonth()]!.slice(0, 3),
  m: ({ clock }) => pad(clock.getUTCMonth() + 1),
  n: ({ clock }) => clock.getUTCMonth() + 1,
  t: ({ clock }) => daysInMonth(clock),
  L: ({ clock }) => daysInMonth(clock, 1) - 28,
  Y: ({ clock }) => {
    const year = clock.getUTCFullYear();
    return year >= 1000 ? year : (year < 0 ? '-' : '') + pad(Math.abs(year), 4);
  },
  y: ({ clock }) => pad(Math.abs(clock.getUTCFullYear()) % 100),
  a: ({ clock }) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
  A: ({ clock }) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  B: ({ date }) => pad(Math.floor(((((date.getTime() + 3_600_000) % DAY) + DAY) % DAY) / 86_400), 3),
  g: ({ clock }) => clock.getUTCHours() % 12 || 12,
  G: ({ clock }) => clock.getUTCHours(),
  h: ({ clock }) => pad(clock.getUTCHours() % 12 || 12),
  H: ({ clock }) => pad(clock.getUTCHours()),
  i: ({ clock }) => pad(clock.getUTCMinutes()),
  s: ({ clock }) => pad(clock.getUTCSeconds()),
  u: ({ clock }) => pad(clock.getUTCMilliseconds() * 1000, 6),
  v: ({ clock }) => pad(clock.getUTCMilliseconds(), 3),
  e: ({ date }) => identifierOf(date.zone),
  I: (moment) => Number(isSummerTime(moment)),
  O: ({ offset }) => formatOffset(offset, ''),
  P: ({ offset }) => formatOffset(offset),
  p: ({ offset }) => (offset === 0 ? 'Z' : formatOffset(offset)),
  T: ({ date }) => abbreviationOf(date.zone, date.getTime()),
  Z: ({ offset }) => offset / 1000,
  c: ({ date }) => formatDate(date, 'Y-m-d\\TH:i:sP'),
  r: ({ date }) => formatDate(date, 'D, d M Y H:i:s O'),
  U: ({ date }) => Math.floor(date.getTime() / 1000),
};

const formats = new LRUCache<string, ReadonlyArray<Field | string>>({ max: 500 });

function partsOf(format: string): ReadonlyArray<Field | string> {
  let parts = formats.get(format);
  if (parts === undefined) {
    parts = (format.match(/\\?[^]/g) ?? []).map((text) => (text[0] === '\\' ? text.slice(1) : (FIELDS[text] ?? text)));
    formats.set(format, parts);
  }
  return parts;
}

/** Writes a date with the format letters of PHP. A backslash keeps the next character as it is. */
export function formatDate(date: ZonedDate, format: string): string {
  const offset = offsetOf(date.zone, date.getTime());
  const moment = { clock: new Date(date.getTime() + offset), date, offset };
  let result = '';
  for (const part of partsOf(format)) {
    result += typeof part === 'string' ? part : part(moment);
  }
  return result;
}
