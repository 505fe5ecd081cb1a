import { OrmError } from '../OrmError.ts';
import { type Codec, refuse } from './Converter.ts';

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|([+-]\d\d):?(\d\d)?(?::\d\d)?)?)?$/;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?(?=(\.0+)?$)/;
const INTERVAL =
  /^([+-]?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;

const PADDED = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

/** Text that names no zone is in UTC. */
function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', seconds = ':00', hours, minutes = '00'] = DATE_TIME.exec(text) ?? [];
  const date = new Date(`${day}T${time}${seconds}${hours === undefined ? 'Z' : `${hours}:${minutes}`}`);
  // The parser lets 30 February pass as a day in March.
  return !Number.isNaN(date.getTime()) && new Date(`${day}T00:00Z`).toISOString().startsWith(day!) ? date : undefined;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

function readDate(raw: unknown): Date {
  if (typeof raw === 'number') {
    return new Date(raw);
  }
  const text = String(raw);
  // Nearly every value has this form, and digits are read several times faster than the parser runs.
  if (text.length === 19 && text[4] === '-' && text[16] === ':' && text[0] !== '0') {
    const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
    const [month, day] = [twoDigits(text, 5) - 1, twoDigits(text, 8)];
    return new Date(Date.UTC(year, month, day, twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17)));
  }
  const date = parseDate(text);
  if (date === undefined) {
    throw new OrmError('invalid_value', `The column holds "${text.slice(0, 40)}", which is not a date.`);
  }
  return date;
}

/** `2024-01-31 23:59:59`, in UTC. */
export function formatDateTime(value: unknown): string {
  const date = typeof value === 'string' ? parseDate(value) : value;
  const year = date instanceof Date ? date.getUTCFullYear() : NaN;
  if (!(date instanceof Date && year >= 0 && year <= 9999)) {
    return refuse('a valid Date', value);
  }
  const day = `${String(year).padStart(4, '0')}-${PADDED[date.getUTCMonth() + 1]}-${PADDED[date.getUTCDate()]}`;
  return `${day} ${PADDED[date.getUTCHours()]}:${PADDED[date.getUTCMinutes()]}:${PADDED[date.getUTCSeconds()]}`;
}

export function dateTimeCodec(zoneSuffix = ''): Codec {
  return { toDatabase: (value) => formatDateTime(value) + zoneSuffix, fromDatabase: readDate };
}

/** `new Date(2024, 0, 31)` means 31 January, although east of Greenwich it is still the 30th in UTC. */
function withLocalMidnightAsUtc(value: unknown): unknown {
  const local = value instanceof Date ? value.getTime() - value.getTimezoneOffset() * 60_000 : NaN;
  return local % 86_400_000 === 0 ? new Date(local) : value;
}

/** Whether a date stands for a whole day: it is midnight, in UTC or here. */
export function isMidnight(date: Date): boolean {
  return (withLocalMidnightAsUtc(date) as Date).getTime() % 86_400_000 === 0;
}

export const dateCodec: Codec = {
  toDatabase: (value) => formatDateTime(withLocalMidnightAsUtc(value)).slice(0, 10),
  fromDatabase: (raw) => readDate(typeof raw === 'string' ? `${raw.slice(0, 10)} 00:00:00` : raw),
};

export const timeCodec: Codec = {
  toDatabase(value) {
    const text = value instanceof Date ? formatDateTime(value).slice(11) : value;
    const time = typeof text === 'string' ? TIME.exec(text)?.[0] : undefined;
    return time?.padEnd(8, ':00') ?? refuse('a time in whole seconds, such as "09:30:00"', value);
  },
  fromDatabase: (raw) => String(raw).slice(0, 8),
  normalize: (raw) => String(raw).slice(0, 8),
};

function parseInterval(value: unknown): { isNegative: boolean; amounts: number[] } {
  const match = (typeof value === 'string' && INTERVAL.exec(value)) || refuse('a duration such as "P1DT12H"', value);
  const [years = 0, months = 0, weeks = 0, days = 0, ...time] = match.slice(2).map((part) => Number(part ?? 0));
  return { isNegative: match[1] === '-', amounts: [years, months, weeks * 7 + days, ...time] };
}

/** An ISO 8601 duration, which Doctrine stores with a sign and with every part in two digits. */
export const intervalCodec: Codec = {
  toDatabase(value) {
    const { isNegative, amounts } = parseInterval(value);
    const parts = amounts.map((amount, index) => String(amount).padStart(2, '0') + 'YMDHMS'[index]);
    return `${isNegative ? '-' : '+'}P${parts.slice(0, 3).join('')}T${parts.slice(3).join('')}`;
  },
  fromDatabase(raw) {
    const { isNegative, amounts } = parseInterval(raw);
    const parts = amounts.map((amount, index) => (amount === 0 ? '' : `${amount}${'YMDHMS'[index]}`));
    const [date, time] = [parts.slice(0, 3).join(''), parts.slice(3).join('')];
    return `${isNegative ? '-' : ''}P${date}${time || !date ? `T${time || '0S'}` : ''}`;
  },
};
