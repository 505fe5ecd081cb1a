import { tmpdir } from 'node:os';
import { didYouMean, messageOf } from '../../support/index.ts';
import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';
import { proxyAddress } from '../libraries.ts';

export interface RequestLimits {
  /** Bytes of a body, not counting uploaded files. */
  readonly body: number;
  /** Bytes of all the files of one request. */
  readonly upload: number;
  /** Fields of a query string or a form. */
  readonly fields: number;
  /** Levels of nesting in a field name or in JSON. */
  readonly depth: number;
}

export interface RequestSettings {
  /** Addresses, CIDR ranges, `private_ranges`, or `REMOTE_ADDR` for any direct peer. A string may list several. */
  trustedProxies?: string | readonly string[] | undefined;
  /** The headers that those proxies set. By default `x-forwarded-for`, `-proto` and `-port`. */
  trustedHeaders?: string | readonly string[] | undefined;
  /** Regular expressions, one of which the host must match. By default any host is accepted. */
  trustedHosts?: string | ReadonlyArray<string | RegExp> | undefined;
  /** Whether the `_method` field of a POST sets the method. */
  methodOverride?: boolean | undefined;
  limits?: Partial<RequestLimits> | undefined;
  /** Where uploads wait. By default the system's temporary folder. */
  uploadDir?: string | undefined;
  defaultLocale?: string | undefined;
}

const LIMITS: RequestLimits = { body: 2 * 1024 * 1024, upload: 25 * 1024 * 1024, fields: 10_000, depth: 32 };
const USUAL_HEADERS = ['x-forwarded-for', 'x-forwarded-proto', 'x-forwarded-port'];
const PROXY_HEADERS = [...USUAL_HEADERS, 'x-forwarded-host', 'x-forwarded-prefix', 'forwarded'];
const NAMED_RANGES = new Map([
  ['private_ranges', ['loopback', 'linklocal', 'uniquelocal']],
  ['0.0.0.0/0', ['0.0.0.0/1', '128.0.0.0/1']],
  ['::/0', ['::/1', '8000::/1']],
]);

/** How an application reads requests. Make one, and give it to every request. */
export class RequestOptions {
  readonly limits: RequestLimits;
  readonly methodOverride: boolean;
  readonly uploadDir: string;
  readonly defaultLocale: string;
  /** @internal */
  readonly trustedHeaders: ReadonlySet<string>;
  /** @internal */
  readonly trustedHosts: readonly RegExp[];
  /** @internal */
  readonly trustsAnyPeer: boolean;
  /** @internal */
  readonly isTrustedProxy: ((address: string) => boolean) | undefined;

  constructor(settings: RequestSettings = {}) {
    const proxies = listOf(settings.trustedProxies ?? []);
    this.limits = limitsOf(settings.limits ?? {});
    this.methodOverride = settings.methodOverride ?? false;
    this.uploadDir = settings.uploadDir ?? tmpdir();
    this.defaultLocale = settings.defaultLocale ?? 'en';
    this.trustedHeaders = new Set(listOf(settings.trustedHeaders ?? USUAL_HEADERS).map(checkHeader));
    this.trustedHosts = [settings.trustedHosts ?? []].flat().filter(Boolean).map(compileHost);
    this.trustsAnyPeer = proxies.includes('REMOTE_ADDR');
    this.isTrustedProxy = compileProxies(proxies.filter((proxy) => proxy !== 'REMOTE_ADDR'));
  }
}

function listOf(value: string | readonly string[]): string[] {
  return [value].flat().flatMap((item) => item.match(/[^\s,]+/g) ?? []);
}

function limitsOf(given: Partial<RequestLimits>): RequestLimits {
  const { body = LIMITS.body, upload = LIMITS.upload, fields = LIMITS.fields, depth = LIMITS.depth } = given;
  const limits = { body, upload, fields, depth };
  for (const [name, value] of Object.entries(limits)) {
    if (!Number.isSafeInteger(value) || value < 0) {
      throw invalidArgument(`The request limit "${name}" must be a whole number, 0 or more, and is ${value}.`);
    }
  }
  return limits;
}

function checkHeader(name: string): string {
  const header = name.toLowerCase();
  if (!PROXY_HEADERS.includes(header)) {
    throw invalidArgument(
      `${quoted(name)} cannot be a trusted header. Choose from ${PROXY_HEADERS.join(', ')}.${didYouMean(header, PROXY_HEADERS)}`,
    );
  }
  return header;
}

function compileHost(pattern: string | RegExp): RegExp {
  try {
    return new RegExp(pattern, 'i');
  } catch (cause) {
    throw invalidArgument(
      `The trusted host ${quoted(String(pattern))} must be a regular expression. ${messageOf(cause)}.`,
      cause,
    );
  }
}

function compileProxies(proxies: string[]): ((address: string) => boolean) | undefined {
  if (proxies.length === 0) {
    return undefined;
  }
  try {
    const isTrusted = proxyAddress().compile(proxies.flatMap((proxy) => NAMED_RANGES.get(proxy) ?? proxy));
    return (address) => isTrusted(address, 0);
  } catch (cause) {
    throw invalidArgument(
      `A trusted proxy must be an address, a CIDR range, "private_ranges" or "REMOTE_ADDR" (${messageOf(cause)}).`,
      cause,
    );
  }
}
