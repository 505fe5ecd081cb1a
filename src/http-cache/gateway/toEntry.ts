import type { Request, Response } from '../../http-foundation/index.ts';
import { Directives } from '../directives.ts';
import { type Entry, retentionOf } from '../store/Entry.ts';
import { parseTags, TAGS_HEADER } from '../tags.ts';
import type { Answer } from './Answer.ts';
import type { GatewayOptions } from './GatewayOptions.ts';

/** These answer the headers of one request, and not its URL. */
const NEVER_STORED = new Set([206, 304, 412, 416]);
/** RFC 9110, section 15.1. */
const CACHEABLE_BY_DEFAULT = new Set([200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501]);

/** RFC 9111, section 3.1, and those that are worked out anew for each client. */
const UNSTORED_HEADERS = `
  connection keep-alive te trailer transfer-encoding upgrade proxy-connection proxy-authenticate
  proxy-authentication-info proxy-authorization age content-length ${TAGS_HEADER}`.match(/\S+/g)!;

/** Whether the request may get the entry, and so also whether its own response may become that entry. */
export function isSharedWith(entry: Entry, { headers }: Request, { privateHeaders }: GatewayOptions): boolean {
  return (
    entry.isPublic ||
    ((entry.allowsAuthorization || !headers.has('authorization')) && !privateHeaders.some((name) => headers.has(name)))
  );
}

/** RFC 9111, section 4.2.1. */
function statedLifetime(response: Response, directives: Directives, date: number): number | undefined {
  const stated = directives.seconds('s-maxage') ?? directives.seconds('max-age');
  if (stated !== undefined || !response.headers.has('expires')) {
    return stated;
  }
  return Math.max(((response.expires?.getTime() ?? 0) - date) / 1000, 0);
}

/** RFC 9111, section 4.2.3. A response that comes with no age was made just now, however long that took. */
function birthOf({ headers }: Response, date: number, startedAt: number): number {
  const age = /^\d+/.exec(headers.get('age') ?? '')?.[0];
  return Math.min(Date.now(), date, age === undefined ? Infinity : startedAt - Number(age) * 1000);
}

function headersOf({ headers }: Response, date: number): Entry['headers'] {
  const stored: Record<string, string | string[]> = { date: new Date(date).toUTCString(), ...headers.all() };
  const hopByHop =
    headers
      .get('connection')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  for (const name of [...UNSTORED_HEADERS, ...hopByHop, ...(headers.hasCachePolicy ? [] : ['cache-control'])]) {
    delete stored[name];
  }
  return stored;
}

function isTooLarge({ response, parts }: Answer, maxSize: number): boolean {
  const texts = (parts ?? [response.content]).filter((part) => typeof part === 'string' || part instanceof Uint8Array);
  return texts.reduce((size, text) => size + Buffer.byteLength(text), 0) > maxSize;
}

/** What to store for a response, or undefined when a shared cache must not, or has no use for it (section 3). */
export function toEntry(
  request: Request,
  answer: Answer,
  startedAt: number,
  options: GatewayOptions,
): Entry | undefined {
  const { response, parts } = answer;
  const { status, headers } = response;
  const isSilent = !headers.hasCachePolicy;
  if (isSilent && (options.defaultTtl === 0 || status >= 400 || headers.has('expires'))) {
    return undefined;
  }
  const directives = isSilent ? new Directives() : Directives.of(response);
  const vary = [...new Set(response.vary.map((name) => name.toLowerCase()))].sort();
  const isPersonal = request.hasUsedSession || headers.has('set-cookie') || directives.has('private', 'no-store');
  if (isPersonal || response.isStreamed || status < 200 || NEVER_STORED.has(status) || vary.includes('*')) {
    return undefined;
  }
  const date = headers.getDate('date')?.getTime() ?? Date.now();
  const stated = statedLifetime(response, directives, date);
  if ((stated === undefined && !CACHEABLE_BY_DEFAULT.has(status)) || isTooLarge(answer, options.maxSize)) {
    return undefined;
  }
  const isStrict = directives.has('no-cache', 'must-revalidate', 'proxy-revalidate');
  const entry: Entry = {
    status,
    headers: headersOf(response, date),
    body: parts === null ? response.content : '',
    parts,
    bornAt: birthOf(response, date, startedAt),
    lifetime: directives.has('no-cache') ? 0 : (stated ?? (isStrict ? 0 : options.defaultTtl)),
    staleWhileRevalidate: isStrict ? 0 : (directives.seconds('stale-while-revalidate') ?? 0),
    staleIfError: isStrict ? 0 : (directives.seconds('stale-if-error') ?? 0),
    mayBeStale: !isStrict && !directives.has('s-maxage'),
    isPublic: directives.has('public'),
    allowsAuthorization: directives.has('s-maxage', 'must-revalidate'),
    vary,
    tags: parseTags(headers.get(TAGS_HEADER)),
  };
  return isSharedWith(entry, request, options) && retentionOf(entry) > 0 ? entry : undefined;
}
