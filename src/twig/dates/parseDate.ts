import { semantics } from '../../expression-language/index.ts';
import { refuse } from '../TwigError.ts';
import { DATE_RULES, type DateParts } from './dateRules.ts';
import { daysInMonth } from './formatDate.ts';
import { DAY, fixedOffsetOf, fromWallClock, offsetOf, toWallClock, ZonedDate } from './zones.ts';

const MAX_LENGTH = 200;

function refuseDate(text: string): never {
  const shown = JSON.stringify(text.slice(0, MAX_LENGTH));
  return refuse(
    `Cannot read ${shown} as a date. Write one like "2024-03-09 14:05", "+2 days" or "first day of next month".`,
  );
}

function readParts(text: string): DateParts {
  const parts: DateParts = { shift: { months: 0, days: 0, workdays: 0, milliseconds: 0 } };
  for (let position = 0; position < text.length;) {
    const rule = DATE_RULES.find(([pattern]) => {
      pattern.lastIndex = position;
      return pattern.test(text);
    });
    if (rule === undefined || text.length > MAX_LENGTH) {
      refuseDate(text);
    }
    const [pattern, apply] = rule;
    pattern.lastIndex = position;
    const [whole, ...groups] = pattern.exec(text)!;
    if (apply(parts, groups) === false) {
      refuseDate(text);
    }
    position += whole.length;
  }
  const { zone } = parts;
  return zone === undefined || zone.includes('/') || fixedOffsetOf(zone) !== undefined ? parts : refuseDate(text);
}

function addDays(clock: Date, days: number): void {
  clock.setUTCDate(clock.getUTCDate() + days);
}

function moveToWeekday(
  clock: Date,
  { index, direction, inMonth }: NonNullable<DateParts['weekday']>,
  inWeek = false,
): void {
  if (inMonth) {
    clock.setUTCDate(direction < 0 ? daysInMonth(clock) : 1);
  }
  const ahead = (index - clock.getUTCDay() + 7) % 7;
  if (inWeek) {
    addDays(clock, (index || 7) - (clock.getUTCDay() || 7));
  } else if (direction < 0) {
    addDays(clock, inMonth && ahead === 0 ? 0 : ahead - 7);
  } else {
    addDays(clock, (ahead === 0 && direction > 0 && !inMonth ? 7 : ahead) + Math.max(0, direction - 1) * 7);
  }
}

function addWorkdays(clock: Date, count: number): void {
  const weeks = Math.trunc((Math.abs(count) - 1) / 5);
  addDays(clock, Math.sign(count) * weeks * 7);
  for (let left = Math.abs(count) - weeks * 5; left > 0; left -= clock.getUTCDay() % 6 === 0 ? 0 : 1) {
    addDays(clock, Math.sign(count));
  }
}

/** Reads an absolute or relative date against `base`. When modifying, naming another day keeps the time. */
export function parseDate(text: string, base: ZonedDate, isModifying = false): ZonedDate {
  const parts = readParts(text);
  const { shift, weekday } = parts;
  const zone = isModifying ? base.zone : (parts.zone ?? base.zone);
  const start = toWallClock(zone, base.getTime());
  const clock = new Date(start);
  const keepsTime = !parts.atMidnight || (isModifying && weekday === undefined);
  const time = parts.time ?? (keepsTime ? undefined : 0);
  const anchors = parts.edge !== undefined || weekday?.inMonth;
  clock.setUTCFullYear(
    parts.year ?? clock.getUTCFullYear(),
    parts.month ?? clock.getUTCMonth(),
    anchors ? 1 : (parts.day ?? clock.getUTCDate()),
  );
  if (time !== undefined) {
    clock.setUTCHours(0, 0, 0, time);
  }
  if (weekday && !weekday.inMonth) {
    moveToWeekday(clock, weekday, parts.inWeek);
  }
  clock.setUTCMonth(clock.getUTCMonth() + shift.months);
  if (weekday?.inMonth) {
    moveToWeekday(clock, weekday);
  }
  addDays(clock, shift.days);
  if (parts.edge !== undefined) {
    clock.setUTCDate(parts.edge === 'first' ? 1 : daysInMonth(clock));
  }
  addWorkdays(clock, shift.workdays);
  if (!(Math.abs(clock.getTime() + shift.milliseconds) < 8.6e15 - DAY)) {
    refuseDate(text);
  }
  const moment = clock.getTime() === start.getTime() ? base.getTime() : fromWallClock(zone, clock.getTime());
  return new ZonedDate(moment + shift.milliseconds, zone);
}

function timeOf(value: unknown): number | undefined {
  if (value instanceof Date) {
    return value.getTime();
  }
  if (typeof value === 'object' && value !== null && 'epochMilliseconds' in value) {
    return Number(value.epochMilliseconds);
  }
  return typeof value === 'number' || (typeof value === 'string' && /^@?-?\d+$/.test(value))
    ? Number(String(value).replace('@', '')) * 1000
    : undefined;
}

/** A Date, a timestamp in seconds, a text or null (now) as a date in `zone`; `false` keeps the zone that it has. */
export function toDate(value: unknown, zone: unknown, defaultZone: string): ZonedDate {
  const time = timeOf(value);
  if (time !== undefined && !(Math.abs(time) < 8.6e15)) {
    refuse('The date is invalid.');
  }
  const date =
    time === undefined
      ? parseDate(semantics.toText(value), new ZonedDate(Date.now(), defaultZone))
      : new ZonedDate(time, value instanceof ZonedDate ? value.zone : defaultZone);
  const target = zone === false ? date.zone : semantics.toText(zone ?? defaultZone);
  if (target === date.zone) {
    return date;
  }
  offsetOf(target, date.getTime());
  return new ZonedDate(date.getTime(), target);
}
