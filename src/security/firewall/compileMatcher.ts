import { BlockList, isIP } from 'node:net';
import type { Request } from '../../http-foundation/index.ts';
import { messageOf } from '../../support/index.ts';
import { SecurityError } from '../SecurityError.ts';

/** What a firewall or an access rule applies to. All that is given must fit. */
export interface RequestPattern {
  /** A regular expression for the decoded path. */
  readonly path?: string | undefined;
  /** A regular expression for the host. */
  readonly host?: string | undefined;
  readonly port?: number | undefined;
  readonly methods?: readonly string[] | undefined;
  /** Addresses and CIDR ranges. An item may hold several, with commas. */
  readonly ips?: readonly string[] | undefined;
  readonly route?: string | undefined;
}

/** Gets the path as the router sees it, decoded once for all matchers. */
export type Matcher = (request: Request, path: string) => boolean;

/** In upper case, and with HEAD wherever there is GET, since the router answers HEAD with a GET route. */
export function methodsOf(methods: readonly string[] | undefined): string[] | undefined {
  const names = methods?.map((method) => method.toUpperCase()) ?? [];
  return names.length === 0 ? undefined : names.concat(names.includes('GET') ? ['HEAD'] : []);
}

/** With the flag `u`, syntax that only PCRE has is an error, where it would otherwise match nothing and guard nothing. */
function toRegExp(source: string, flags: string): RegExp {
  const escapeAgain = (_escape: string, sign: string): string => `\\u{${sign.codePointAt(0)!.toString(16)}}`;
  try {
    return new RegExp(source.replace(/\\([^A-Za-z\d])/gu, escapeAgain), `${flags}u`);
  } catch (cause) {
    const reason = messageOf(cause).split(': ').at(-1);
    throw new SecurityError('invalid_rule', `${source} is no regular expression of JavaScript: ${reason}.`, { cause });
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

function rangesOf(items: readonly string[]): BlockList {
  const ranges = new BlockList();
  for (const range of items
    .flat()
    .flatMap((item) => item.split(/[\s,]+/))
    .filter(Boolean)) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
    const length = familyOf(address) === 'ipv4' ? 32 : 128;
    if (isIP(address) === 0 || Number(bits) > length) {
      throw new SecurityError(
        'invalid_rule',
        `"${range}" is no IP address or range. Write 192.0.2.7, 10.0.0.0/8 or ::1.`,
      );
    }
    ranges.addSubnet(address, Number(bits ?? length), familyOf(address));
  }
  return ranges;
}

export function compileMatcher(pattern: RequestPattern): Matcher {
  const { port, route } = pattern;
  // A path can hold a line break, which a dot must not stop at.
  const path = pattern.path === undefined ? undefined : toRegExp(pattern.path, 's');
  const host = pattern.host === undefined ? undefined : toRegExp(pattern.host, 'i');
  const methods = methodsOf(pattern.methods);
  const ranges = pattern.ips && rangesOf(pattern.ips);
  const isInRange = (address: string | undefined): boolean =>
    address !== undefined && ranges!.check(address, familyOf(address));
  return (request, decodedPath) =>
    (path === undefined || path.test(decodedPath)) &&
    (methods === undefined || methods.includes(request.method)) &&
    (route === undefined || request.attributes.get('_route') === route) &&
    // "example.com." is the same host as "example.com".
    (host === undefined || host.test(request.host) || host.test(request.host.replace(/\.$/, ''))) &&
    (port === undefined || request.port === port) &&
    (ranges === undefined || isInRange(request.clientIp));
}
