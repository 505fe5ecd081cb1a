const DAY = 86_400_000;
const STARTS: Readonly<Record<string, number>> = { today: 0, tomorrow: 1, yesterday: -1 };
const UNITS = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY, month: 1, year: 12 };
const SHIFT = /\s*([+-]\d+) ?(second|minute|hour|day|week|month|year)s?/g;

/** An ISO date, or `now`, `today`, `tomorrow` or `yesterday` with shifts such as `-18 years`. All are in UTC. */
export function parseMoment(text: string): Date | undefined {
  if (/^\d{4}-\d\d-\d\d([ T][\d:.]+(Z|[+-]\d\d:\d\d)?)?$/.test(text)) {
    const date = new Date(text.replace(' ', 'T').replace(/T[\d:.]+$/, '$&Z'));
    return Number.isNaN(date.getTime()) ? undefined : date;
  }
  const start = text.replace(SHIFT, '').replace(/ UTC$/, '').trim();
  if (text.trim() === '' || !(start === '' || start === 'now' || Object.hasOwn(STARTS, start))) {
    return undefined;
  }
  const days = STARTS[start];
  const date = new Date(days === undefined ? Date.now() : (Math.floor(Date.now() / DAY) + days) * DAY);
  for (const [, amount, unit] of text.matchAll(SHIFT)) {
    const size = Number(amount) * UNITS[unit as keyof typeof UNITS];
    if (unit === 'month' || unit === 'year') {
      date.setUTCMonth(date.getUTCMonth() + size);
    } else {
      date.setTime(date.getTime() + size);
    }
  }
  return date;
}
