import { MONTHS, WEEKDAYS } from './formatDate.ts';

/** What a text says about a date. What it leaves out comes from the moment that it is read against. */
export interface DateParts {
  year?: number | undefined;
  month?: number;
  day?: number;
  /** Milliseconds since midnight. */
  time?: number;
  /** Whether a day is named, which without a time means its start. */
  atMidnight?: boolean;
  zone?: string;
  edge?: 'first' | 'last';
  /** `direction` 0 includes today; `inMonth` counts from the start of the month, or -1 from its end. */
  weekday?: { index: number; direction: number; inMonth?: boolean };
  /** Whether a week is named, to which the weekday then belongs. */
  inWeek?: boolean;
  shift: { months: number; days: number; workdays: number; milliseconds: number };
}

type Rule = readonly [pattern: RegExp, apply: (parts: DateParts, groups: string[]) => boolean | void];

const MONTH = `(${MONTHS.map((name) => `${name}|${name.slice(0, 3)}`).join('|')}|sept)\\b\\.?`;
const WEEKDAY = `(${WEEKDAYS.map((name) => `${name}|${name.slice(0, 3)}`).join('|')}|tues|thurs?)\\b`;
const DAY_NUMBER = '(\\d\\d?)(?:st|nd|rd|th)?';
const YEAR = '(\\d{4})(?![\\d:])';
const COUNTS = ['this', 'first', 'second', 'third', 'fourth', 'fifth'];
const COUNT = `(${COUNTS.join('|')}|next|last|previous)`;
const UNITS: Readonly<Record<string, readonly [keyof DateParts['shift'], number]>> = {
  millisecond: ['milliseconds', 1],
  second: ['milliseconds', 1000],
  sec: ['milliseconds', 1000],
  minute: ['milliseconds', 60_000],
  min: ['milliseconds', 60_000],
  hour: ['milliseconds', 3_600_000],
  day: ['days', 1],
  weekday: ['workdays', 1],
  week: ['days', 7],
  fortnight: ['days', 14],
  month: ['months', 1],
  year: ['months', 12],
};
const UNIT = `(${Object.keys(UNITS).join('|')})s?\\b`;

function indexIn(names: readonly string[], word: string): number {
  return names.findIndex((name) => name.slice(0, 3).toLowerCase() === word.slice(0, 3).toLowerCase());
}

function countOf(word: string): number {
  const index = COUNTS.indexOf(word.toLowerCase());
  return index === -1 ? (word.toLowerCase() === 'next' ? 1 : -1) : index;
}

function setDate(parts: DateParts, year: string | undefined, month: string, day: string | undefined): boolean {
  const century = year?.length === 2 ? (Number(year) < 70 ? 2000 : 1900) : 0;
  parts.year = year === undefined ? parts.year : Number(year) + century;
  parts.month = /\d/.test(month) ? Number(month) - 1 : indexIn(MONTHS, month);
  if (day !== undefined) {
    parts.day = Number(day);
  }
  parts.atMidnight = true;
  return parts.month <= 11 && (parts.day ?? 1) <= 31;
}

function setTime(
  parts: DateParts,
  [hour, minute = '0', second = '0', fraction = '0', half]: Array<string | undefined>,
): boolean {
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  parts.time =
    ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
  return Number(hour) <= (half ? 12 : 24) && Number(minute) < 60 && Number(second) <= 60;
}

function shift(parts: DateParts, count: number, unit: string): void {
  const [field, size] = UNITS[unit.toLowerCase()]!;
  parts.shift[field] += count * size;
}

function rule(source: string, apply: Rule[1]): Rule {
  return [new RegExp(source, 'iy'), apply];
}

/** Tried in order at each place of the text. A rule that returns false has met an impossible value. */
export const DATE_RULES: readonly Rule[] = [
  rule('[\\s,]+|(?:now|at)\\b', () => {}),
  rule('(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:T(?=\\d))?', (parts, [year, month, day]) =>
    setDate(parts, year, month!, day),
  ),
  rule('(\\d{4})(\\d\\d)(\\d\\d)(?:T(\\d\\d)(\\d\\d)(\\d\\d))?(?!\\d)', (parts, [year, month, day, ...time]) => {
    return setDate(parts, year, month!, day) && (time[0] === undefined || setTime(parts, time));
  }),
  rule('(\\d{4})-(\\d\\d)(?![\\d-])', (parts, [year, month]) => setDate(parts, year, month!, '1')),
  rule('(\\d\\d?)/(\\d\\d?)(?:/(\\d{4}|\\d\\d))?', (parts, [month, day, year]) => setDate(parts, year, month!, day)),
  rule('(\\d\\d?)[.-](\\d\\d?)[.-](\\d{4})', (parts, [day, month, year]) => setDate(parts, year, month!, day)),
  rule('(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?(?:\\s*([ap])\\.?m\\b\\.?)?', setTime),
  rule('(\\d\\d?)\\s*([ap])\\.?m\\b\\.?', (parts, [hour, half]) => setTime(parts, [hour, '0', '0', '0', half])),
  rule(`${DAY_NUMBER}[ .-]*${MONTH}(?:[ ,-]*${YEAR})?`, (parts, [day, month, year]) =>
    setDate(parts, year, month!, day),
  ),
  rule(`${MONTH}[ -]*${YEAR}`, (parts, [month, year]) => setDate(parts, year, month!, '1')),
  rule(`${MONTH}(?:[ -]*${DAY_NUMBER}(?![\\d:])(?:[ ,-]+${YEAR})?)?`, (parts, [month, day, year]) =>
    setDate(parts, year, month!, day),
  ),
  rule(`([+-]?)\\s*(\\d{1,9})\\s*${UNIT}`, (parts, [sign, count, unit]) => shift(parts, Number(sign! + count!), unit!)),
  rule('(first|last) day of\\b', (parts, [edge]) => {
    parts.edge = edge!.toLowerCase() as 'first' | 'last';
  }),
  rule(`(?:${COUNT}\\s+)?${WEEKDAY}(\\s+of\\b)?`, (parts, [count, name, of]) => {
    parts.weekday = { index: indexIn(WEEKDAYS, name!), direction: count ? countOf(count) : 0, inMonth: Boolean(of) };
    parts.atMidnight = true;
  }),
  rule(`${COUNT}\\s+${UNIT}`, (parts, [count, unit]) => {
    parts.inWeek ||= unit!.toLowerCase() === 'week';
    shift(parts, countOf(count!), unit!);
  }),
  rule('(today|midnight|tomorrow|yesterday)\\b', (parts, [word]) => {
    parts.shift.days += { tomorrow: 1, yesterday: -1 }[word!.toLowerCase()] ?? 0;
    parts.time ??= 0;
  }),
  rule('noon\\b', (parts) => setTime(parts, ['12'])),
  rule('ago\\b', ({ shift: by }) => {
    Object.assign(by, { months: -by.months, days: -by.days, workdays: -by.workdays, milliseconds: -by.milliseconds });
  }),
  rule(
    '(?:GMT|UTC)?([+-]\\d\\d?:?(?:\\d\\d)?)(?:\\s*\\([^)]*\\))?|([a-z_]+(?:/[\\w+-]+)+|[a-z]{1,4}\\b)',
    (parts, [offset, name]) => {
      parts.zone = offset ?? name!;
    },
  ),
  rule(YEAR, (parts, [year]) => {
    parts.year = Number(year);
  }),
];
