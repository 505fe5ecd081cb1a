import { LRUCache } from 'lru-cache';
import { refuse } from '../TwigError.ts';

export const DAY = 86_400_000;

/** A date that remembers the time zone it was written in or converted to. */
export class ZonedDate extends Date {
  constructor(
    time: number,
    readonly zone: string,
  ) {
    super(time);
  }
}

const OFFSET = /^([+-])(\d\d?):?(\d\d)?$/;
/** In hours. An abbreviation means one offset all year, unlike the region that some are also the name of. */
const ABBREVIATIONS = new Map(
  Object.entries({
    UTC: 0,
    GMT: 0,
    Z: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    EET: 2,
    EEST: 3,
    MSK: 3,
    JST: 9,
    KST: 9,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
    AKST: -9,
    AKDT: -8,
    HST: -10,
  }),
);

const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 200 });
const offsets = new LRUCache<string, number>({ max: 5000 });

function zoneName(zone: string, time: number, style: 'longOffset' | 'short', locale = 'en-US'): string {
  const key = `${zone} ${style} ${locale}`;
  let format = formats.get(key);
  try {
    format ??= new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: style });
  } catch {
    refuse(`There is no time zone "${zone}". Use a name such as "Europe/Paris", or an offset such as "+02:00".`);
  }
  formats.set(key, format);
  return format.formatToParts(time).find((part) => part.type === 'timeZoneName')!.value;
}

function lookUpOffset(zone: string, time: number): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(zoneName(zone, time, 'longOffset')) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** The offset of a zone that has only one, in milliseconds. */
export function fixedOffsetOf(zone: string): number | undefined {
  const hours = ABBREVIATIONS.get(zone) ?? ABBREVIATIONS.get(zone.toUpperCase());
  if (hours !== undefined) {
    return hours * 3_600_000;
  }
  const match = OFFSET.exec(zone);
  return match ? (match[1] === '-' ? -60_000 : 60_000) * (Number(match[2]) * 60 + Number(match[3] ?? 0)) : undefined;
}

/** How far the zone's clocks are ahead of UTC at a moment, in milliseconds. */
export function offsetOf(zone: string, time: number): number {
  const fixed = fixedOffsetOf(zone);
  if (fixed !== undefined) {
    return fixed;
  }
  // Asking Intl is slow, and on all but a few days a zone has one offset.
  const [start, end] = [0, 1].map((days) => {
    const day = Math.floor(time / DAY) + days;
    const offset = offsets.get(`${zone} ${day}`) ?? lookUpOffset(zone, day * DAY);
    offsets.set(`${zone} ${day}`, offset);
    return offset;
  });
  return start === end ? start! : lookUpOffset(zone, time);
}

/** `+02:00` */
export function formatOffset(offset: number, separator = ':'): string {
  const minutes = Math.trunc(Math.abs(offset) / 60_000);
  const [hour, minute] = [Math.trunc(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0'));
  return `${offset < 0 ? '-' : '+'}${hour}${separator}${minute}`;
}

/** The zone as it is shown: its name, or its offset in full. */
export function identifierOf(zone: string): string {
  const fixed = fixedOffsetOf(zone);
  if (fixed === undefined) {
    return zone;
  }
  return OFFSET.test(zone) ? formatOffset(fixed) : zone.toUpperCase();
}

/** `CEST`, or the offset where no English locale has an abbreviation. */
export function abbreviationOf(zone: string, time: number): string {
  if (fixedOffsetOf(zone) !== undefined) {
    return identifierOf(zone);
  }
  const known = { 'Asia/Tokyo': 'JST', 'Asia/Seoul': 'KST', 'Asia/Shanghai': 'CST', 'Europe/Moscow': 'MSK' }[zone];
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA']
    .values()
    .map((locale) => zoneName(zone, time, 'short', locale));
  return (
    known ?? names.find((name) => /^[A-Z]+$/.test(name)) ?? formatOffset(offsetOf(zone, time), '').replace(/00$/, '')
  );
}

/** A date whose UTC fields read what the zone's clocks show. */
export function toWallClock(zone: string, time: number): Date {
  return new Date(time + offsetOf(zone, time));
}

/** The moment at which the zone's clocks show this. A skipped time moves forward; of a repeated one, the first. */
export function fromWallClock(zone: string, clock: number): number {
  const before = offsetOf(zone, clock - DAY);
  const after = offsetOf(zone, clock + DAY);
  const fits = (offset: number): boolean => offsetOf(zone, clock - offset) === offset;
  return clock - (fits(before) || !fits(after) ? before : after);
}
