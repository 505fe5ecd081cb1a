import { didYouMean } from '../../support/index.ts';
import { invalidArgument } from '../errors/HttpFoundationError.ts';

/** How a response may be cached. Times are seconds; `false` removes a directive. */
export interface CacheOptions {
  public?: boolean;
  private?: boolean;
  maxAge?: number;
  /** For shared caches. It makes the response public. */
  sharedMaxAge?: number;
  staleWhileRevalidate?: number;
  staleIfError?: number;
  mustRevalidate?: boolean;
  proxyRevalidate?: boolean;
  noCache?: boolean;
  noStore?: boolean;
  noTransform?: boolean;
  immutable?: boolean;
  etag?: string;
  lastModified?: Date;
}

export const DIRECTIVES = [
  ['maxAge', 'max-age'],
  ['sharedMaxAge', 's-maxage'],
  ['staleWhileRevalidate', 'stale-while-revalidate'],
  ['staleIfError', 'stale-if-error'],
  ['mustRevalidate', 'must-revalidate'],
  ['proxyRevalidate', 'proxy-revalidate'],
  ['noCache', 'no-cache'],
  ['noStore', 'no-store'],
  ['noTransform', 'no-transform'],
  ['immutable', 'immutable'],
] as const;

const NAMES = ['public', 'private', 'etag', 'lastModified', ...DIRECTIVES.map(([option]) => option)];

export function checkCacheOptions(options: CacheOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!NAMES.includes(name)) {
      throw invalidArgument(`"${name}" is not a cache option.${didYouMean(name, NAMES)}`);
    }
    if (typeof value === 'number' && !Number.isInteger(value)) {
      throw invalidArgument(`The cache option "${name}" must be a whole number of seconds, and is ${value}.`);
    }
  }
}
