import { createHash } from 'node:crypto';
import type { Request } from '../../http-foundation/index.ts';

const LONGEST_KEY = 1000;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

function shortened(url: string): string {
  return url.length > LONGEST_KEY ? digest(url) : url;
}

/** The URL as it was sent. Two spellings of one query stay apart, because an action can tell them apart. */
export function keyOf(request: Request): string {
  return shortened(request.origin + request.requestUri);
}

export function keyOfUrl(url: URL): string {
  return shortened(url.origin + url.pathname + url.search);
}

/** The key of the variant that suits the request. A header that is absent differs from one that is empty. */
export function variantKeyOf(generation: string, vary: readonly string[], request: Request): string {
  return `${generation} ${digest(JSON.stringify(vary.map((name) => request.headers.get(name) ?? null)))}`;
}
