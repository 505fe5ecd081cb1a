import { daysInMonth } from './formatDate.ts';
import { DAY, toWallClock, type ZonedDate } from './zones.ts';

/** The result of `date.diff(other)`, with the short names that templates know from PHP. */
export class DateInterval {
  readonly y: number;
  readonly m: number;
  readonly d: number;
  readonly h: number;
  readonly i: number;
  readonly s: number;
  /** The whole days in all. */
  readonly days: number;
  /** 1 when the other date is the earlier one. */
  readonly invert: number;

  constructor(from: ZonedDate, to: Date) {
    this.invert = Number(to < from);
    const [start, end] = (this.invert ? [to, from] : [from, to]).map((date) =>
      toWallClock(from.zone, date.getTime()),
    ) as [Date, Date];
    const elapsed = Math.max(0, end.getTime() - start.getTime());
    const rest = new Date(elapsed % DAY);
    const last = new Date(end.getTime() - rest.getTime());
    const monthsLater = (count: number): number => new Date(start).setUTCMonth(start.getUTCMonth() + count);
    let months = (last.getUTCFullYear() - start.getUTCFullYear()) * 12 + last.getUTCMonth() - start.getUTCMonth();
    months -= Number(last.getUTCDate() < start.getUTCDate());
    while (!this.invert && months > 0 && monthsLater(months) > last.getTime()) {
      months--;
    }
    // Counting backwards, a month that is not full lends the days of the earlier date's month.
    const borrowed = last.getUTCDate() < start.getUTCDate() ? daysInMonth(start) : 0;
    this.y = Math.trunc(months / 12);
    this.m = months % 12;
    this.d = this.invert
      ? last.getUTCDate() - start.getUTCDate() + borrowed
      : Math.round((last.getTime() - monthsLater(months)) / DAY);
    this.h = rest.getUTCHours();
    this.i = rest.getUTCMinutes();
    this.s = rest.getUTCSeconds();
    this.days = Math.trunc(elapsed / DAY);
  }

  /** `%y %m %d %h %i %s` (two digits in upper case), `%a` for `days`, and `%R` or `%r` for the sign. */
  format(format: string): string {
    return format.replaceAll(/%([ymdhisYMDHISaRr%])/g, (_, letter: string) => {
      const fixed = { a: this.days, R: this.invert ? '-' : '+', r: this.invert ? '-' : '', '%': '%' }[letter];
      const field = letter.toLowerCase() as 'y';
      return String(fixed ?? String(this[field]).padStart(field === letter ? 1 : 2, '0'));
    });
  }
}
