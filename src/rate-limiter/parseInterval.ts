import { RateLimiterError } from './RateLimiterError.ts';

const UNITS: Readonly<Record<string, number>> = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800 };

/** The seconds in `90`, `'15 minutes'` or `'1 day'`. */
export function parseInterval(interval: number | string): number {
  const [, amount, unit = 'second'] =
    /^(\d+)\s*(?:(second|minute|hour|day|week)s?)?$/.exec(String(interval).trim().toLowerCase()) ?? [];
  const seconds = Number(amount) * UNITS[unit]!;
  if (!(seconds >= 1 && seconds <= 366 * UNITS.day!)) {
    throw new RateLimiterError(
      'invalid_limiter',
      `"${interval}" is no interval. Write whole seconds, or a number of minutes, hours, days or weeks, up to a year: "15 minutes".`,
    );
  }
  return seconds;
}
