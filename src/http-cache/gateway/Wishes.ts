import type { Request } from '../../http-foundation/index.ts';
import { Directives } from '../directives.ts';
import { ageOf, type Entry } from '../store/Entry.ts';
import type { GatewayOptions } from './GatewayOptions.ts';

/** What a client asks of caches (RFC 9111, section 5.2.1), as far as the options let it. */
export interface Wishes {
  readonly reload: boolean;
  readonly noStore: boolean;
  readonly onlyIfCached: boolean;
  readonly maxAge?: number | undefined;
  readonly minFresh?: number | undefined;
  readonly maxStale?: number | undefined;
}

const NONE: Wishes = { reload: false, noStore: false, onlyIfCached: false };

export function wishesOf({ headers }: Request, { allowReload, allowRevalidate }: GatewayOptions): Wishes {
  const header = headers.get('cache-control') ?? (headers.get('pragma') === 'no-cache' ? 'no-cache' : undefined);
  if (header === undefined) {
    return NONE;
  }
  const directives = new Directives(header);
  return {
    reload: allowReload && directives.has('no-cache'),
    noStore: directives.has('no-store'),
    onlyIfCached: directives.has('only-if-cached'),
    maxAge: allowRevalidate ? directives.seconds('max-age') : undefined,
    minFresh: allowRevalidate ? directives.seconds('min-fresh') : undefined,
    maxStale: directives.seconds('max-stale', Infinity),
  };
}

/** Whether the entry can answer as it is, answer while it is refreshed, or must be checked first, and for whose sake. */
export function judge(entry: Entry, wishes: Wishes): 'fresh' | 'refresh' | 'stale' | 'request' {
  const age = ageOf(entry);
  const left = entry.lifetime - age;
  if (wishes.reload || age >= (wishes.maxAge ?? Infinity) || left < (wishes.minFresh ?? -Infinity)) {
    return left > 0 ? 'request' : 'stale';
  }
  if (left > 0) {
    return 'fresh';
  }
  if (-left < entry.staleWhileRevalidate) {
    return 'refresh';
  }
  return entry.mayBeStale && -left < (wishes.maxStale ?? 0) ? 'fresh' : 'stale';
}
