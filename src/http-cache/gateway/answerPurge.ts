import { createHash, timingSafeEqual } from 'node:crypto';
import { type Request, Response } from '../../http-foundation/index.ts';
import { keyOf } from '../store/keys.ts';
import type { ResponseStore } from '../store/ResponseStore.ts';
import { parseTags, TAGS_HEADER } from '../tags.ts';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function say(status: number, text: string): Response {
  return new Response(`${text}\n`, status, { 'content-type': 'text/plain', 'cache-control': 'no-store' });
}

/** Removes the request's URL, or the tags that it names. An address is no guard: behind a proxy, all have the same. */
export async function answerPurge(request: Request, store: ResponseStore, token: string | null): Promise<Response> {
  const shown = /^Bearer +(.+)$/i.exec(request.headers.get('authorization', ''))?.[1];
  if (!token || shown === undefined || !timingSafeEqual(digest(shown), digest(token))) {
    return say(403, 'A PURGE needs "Authorization: Bearer" with the purge token.');
  }
  const tags = parseTags(request.headers.get(TAGS_HEADER));
  const isDone = await (tags.length > 0 ? store.invalidateTags(tags) : store.purge(keyOf(request)));
  return isDone ? say(200, 'Purged.') : say(503, 'The store of the cache did not confirm the purge.');
}
