import { semantics } from '../../expression-language/index.ts';
import { DateInterval } from './DateInterval.ts';
import { formatDate } from './formatDate.ts';
import { toDate } from './parseDate.ts';

/** A member of a Date: what templates know from PHP, or one of its own that does not change it. */
export function dateMemberOf(date: Date, name: string, defaultZone: string): unknown {
  switch (name) {
    case 'format':
      return (format: unknown) => formatDate(toDate(date, false, defaultZone), semantics.toText(format));
    case 'diff':
      return (other: unknown) => new DateInterval(toDate(date, false, defaultZone), toDate(other, false, defaultZone));
    case 'timestamp':
    case 'getTimestamp':
      return () => Math.floor(date.getTime() / 1000);
    default:
      return name.startsWith('set') ? semantics.ABSENT : semantics.memberOf(date, name);
  }
}
