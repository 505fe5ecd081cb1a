import type { Request } from '../http-foundation/index.ts';

/** The client's address as a limiter's key. IPv6 counts by /64, since one customer has all of those addresses. */
export function clientKeyOf(request: Request): string {
  const address = (request.clientIp ?? 'unknown').replace(/^::ffff:(?=[\d.]+$)/i, '');
  if (!address.includes(':')) {
    return address;
  }
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array.from({ length: 8 - head.length - tail.length }, () => '0'), ...tail];
  const prefix = groups.slice(0, 4).map((group) => Number.parseInt(group, 16).toString(16));
  return `${prefix.join(':')}::/64`;
}
