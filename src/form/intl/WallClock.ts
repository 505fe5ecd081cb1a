import { remembered } from './remembered.ts';

/** A date and a time as a clock in some zone shows them. */
export interface WallClock {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

export type ClockPart = keyof WallClock;

export const EPOCH: Readonly<WallClock> = { year: 1970, month: 1, day: 1, hour: 0, minute: 0, second: 0 };

const DAY = 86_400_000;
const offsetFormatter = remembered(
  (timeZone: string) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
);

export function isTimezone(zone: string): boolean {
  try {
    return Boolean(offsetFormatter(zone));
  } catch {
    return false;
  }
}

function offsetAt(time: number, zone: string): number {
  const match = zone === 'UTC' ? null : /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(offsetFormatter(zone).format(time));
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function toClock(date: Date, zone: string): WallClock {
  const local = new Date(date.getTime() + offsetAt(date.getTime(), zone));
  return {
    year: local.getUTCFullYear(),
    month: local.getUTCMonth() + 1,
    day: local.getUTCDate(),
    hour: local.getUTCHours(),
    minute: local.getUTCMinutes(),
    second: local.getUTCSeconds(),
  };
}

/**
 * The instant that a clock shows, or undefined when there is no such date or time. Of an hour that comes twice it is
 * the first, and one that is skipped moves forward.
 */
export function fromClock(clock: WallClock, zone: string): Date | undefined {
  const local = new Date(0);
  local.setUTCFullYear(clock.year, clock.month - 1, clock.day);
  const time = local.setUTCHours(clock.hour, clock.minute, clock.second);
  const normal = toClock(local, 'UTC');
  if (
    clock.year < 1 ||
    clock.year > 9999 ||
    Object.entries(normal).some(([part, value]) => value !== clock[part as ClockPart])
  ) {
    return undefined;
  }
  const offsets = [offsetAt(time - DAY, zone), offsetAt(time + DAY, zone)];
  return new Date(time - (offsets.find((offset) => offsetAt(time - offset, zone) === offset) ?? offsets[0]!));
}
