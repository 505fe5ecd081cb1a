import { Response } from '../../http-foundation/index.ts';
import type { Part } from '../fragments/Include.ts';

/** A stored response. Times are seconds. */
export interface Entry {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: string | Uint8Array;
  /** The body of a page with fragments. */
  readonly parts: readonly Part[] | null;
  /** When its age was 0, in milliseconds. */
  readonly bornAt: number;
  readonly lifetime: number;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
  /** Whether a client's `max-stale` counts. */
  readonly mayBeStale: boolean;
  readonly isPublic: boolean;
  readonly allowsAuthorization: boolean;
  /** In lower case, and sorted. */
  readonly vary: readonly string[];
  readonly tags: readonly string[];
}

/** How long a stale response is kept because a 304 can make it fresh again. */
const KEPT_FOR_VALIDATION = 3600;

export function ageOf(entry: Entry): number {
  return Math.max((Date.now() - entry.bornAt) / 1000, 0);
}

/** The seconds for which the entry is still of use. */
export function retentionOf(entry: Entry): number {
  const canValidate = 'etag' in entry.headers || 'last-modified' in entry.headers;
  const afterwards = Math.max(entry.staleWhileRevalidate, entry.staleIfError, canValidate ? KEPT_FOR_VALIDATION : 0);
  return entry.lifetime + afterwards - ageOf(entry);
}

const models = new WeakMap<Entry, Response>();

/** Checks the headers and encodes the body once, for an entry that answers many requests. */
export function prepareForReuse(entry: Entry): void {
  models.set(entry, new Response(Buffer.from(entry.body), entry.status, entry.headers));
}

export function responseOf(entry: Entry): Response {
  const response = models.get(entry)?.clone() ?? new Response(entry.body, entry.status, entry.headers);
  response.headers.set('age', Math.floor(ageOf(entry)));
  return response;
}
