import { dayOfYear, isoWeekOf } from '../../support/index.ts';

/** A moment as one time zone and one locale show it. */
export interface LocalDate {
  /** A date whose UTC fields read what the zone's clocks show. */
  readonly clock: Date;
  /** How far those clocks are ahead of UTC, in milliseconds. */
  readonly offset: number;
  zoneName(): string;
  partsOf(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatPart[];
}

const NUMBERS: Readonly<Record<string, (clock: Date) => number>> = {
  y: (clock) => clock.getUTCFullYear(),
  Y: (clock) => isoWeekOf(clock).year,
  Q: (clock) => Math.trunc(clock.getUTCMonth() / 3) + 1,
  M: (clock) => clock.getUTCMonth() + 1,
  L: (clock) => clock.getUTCMonth() + 1,
  w: (clock) => isoWeekOf(clock).week,
  d: (clock) => clock.getUTCDate(),
  D: dayOfYear,
  e: (clock) => clock.getUTCDay() || 7,
  c: (clock) => clock.getUTCDay() || 7,
  H: (clock) => clock.getUTCHours(),
  k: (clock) => clock.getUTCHours() || 24,
  h: (clock) => clock.getUTCHours() % 12 || 12,
  K: (clock) => clock.getUTCHours() % 12,
  m: (clock) => clock.getUTCMinutes(),
  s: (clock) => clock.getUTCSeconds(),
};

function formatOffset(field: string, offset: number): string {
  if (offset === 0 && (field[0] === 'X' || field === 'ZZZZZ')) {
    return 'Z';
  }
  const minutes = Math.trunc(Math.abs(offset) / 60_000);
  const hasColon = field.length === 5 || (field[0] !== 'Z' && field.length === 3);
  const parts = [Math.trunc(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0'));
  return (offset < 0 ? '-' : '+') + parts.join(hasColon ? ':' : '');
}

function formatField(field: string, date: LocalDate): string | undefined {
  const letter = field[0]!;
  const number = NUMBERS[letter]?.(date.clock);
  if (number !== undefined && (field.length < 3 || !'QMLec'.includes(letter))) {
    return String(field === 'yy' || field === 'YY' ? number % 100 : number).padStart(field.length, '0');
  }
  const width = field.length === 4 ? 'long' : field.length === 5 ? 'narrow' : 'short';
  const word = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string =>
    date.partsOf(options).find((part) => part.type === type)!.value;
  switch (letter) {
    case 'M':
    case 'L': {
      const besideDay = letter === 'M' ? word('month', { month: width, day: 'numeric' }) : '';
      // Some languages have a number for the month beside a day, and its name only where it stands alone.
      return /^\D/.test(besideDay)
        ? besideDay
        : date.partsOf({ month: width }).reduce((text, part) => text + part.value, '');
    }
    case 'E':
    case 'e':
    case 'c':
      return word('weekday', letter === 'c' ? { weekday: width } : { weekday: width, month: 'long', day: 'numeric' });
    case 'Q':
      return `Q${number}`;
    case 'G':
      return word('era', { era: width, year: 'numeric' });
    case 'a':
      return word('dayPeriod', { hour: 'numeric', hour12: true });
    case 'S':
      return String(date.clock.getUTCMilliseconds()).padStart(3, '0').padEnd(field.length, '0').slice(0, field.length);
    case 'z':
      return word('timeZoneName', { timeZoneName: field.length < 4 ? 'short' : 'long' });
    case 'V':
      return date.zoneName();
    case 'Z':
    case 'x':
    case 'X':
      return formatOffset(field, date.offset);
    default:
      return undefined;
  }
}

/** Writes a date by an ICU pattern, such as `EEEE, d MMMM y`. */
export function formatDatePattern(pattern: string, date: LocalDate, refuse: (message: string) => never): string {
  return pattern.replaceAll(/'((?:[^']|'')+)'|''|([a-zA-Z])\2*/g, (piece, quoted?: string) =>
    piece[0] === "'"
      ? (quoted?.replaceAll("''", "'") ?? "'")
      : (formatField(piece, date) ??
        refuse(`The date pattern has the unknown letter "${piece[0]}". Put literal text between single quotes.`)),
  );
}
