const DAY = 86_400_000;

/** The day of the year by the date's UTC fields, from 1. */
export function dayOfYear(clock: Date): number {
  return Math.round((clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / DAY) + 1;
}

/** The ISO year and week by the date's UTC fields. The Thursday of a week decides both. */
export function isoWeekOf(clock: Date): { year: number; week: number } {
  const thursday = new Date(clock.getTime() + (4 - (clock.getUTCDay() || 7)) * DAY);
  return { year: thursday.getUTCFullYear(), week: Math.ceil(dayOfYear(thursday) / 7) };
}
