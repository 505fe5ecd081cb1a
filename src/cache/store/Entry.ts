import { isPlainObject } from '../../support/index.ts';
import { decodeValue } from './valueCodec.ts';

/** The version that each of an entry's tags had when the entry was made. */
export type TagVersions = Readonly<Record<string, string>>;

export interface Entry {
  readonly value: unknown;
  /** In milliseconds, or Infinity. Stores expire keys too, but some only by the second. */
  readonly expiresAt: number;
  readonly tags: TagVersions | undefined;
}

/** `<expiry or 0> <tags as JSON, if any>`, a line break, and the encoded value. */
export function formatEntry(payload: string, ttl: number, tags: TagVersions): string {
  const expiresAt = ttl === Infinity ? 0 : Math.round(Date.now() + ttl * 1000);
  return `${expiresAt} ${Object.keys(tags).length === 0 ? '' : JSON.stringify(tags)}\n${payload}`;
}

/** Undefined for text that is expired, damaged or no entry. */
export function parseEntry(text: string | undefined): Entry | undefined {
  const lineEnd = text?.indexOf('\n') ?? -1;
  if (text === undefined || lineEnd === -1) {
    return undefined;
  }
  const space = text.indexOf(' ');
  const stated = Number(text.slice(0, space));
  const expiresAt = stated === 0 ? Infinity : stated;
  if (!(expiresAt > Date.now())) {
    return undefined;
  }
  try {
    const tags: unknown = space + 1 === lineEnd ? undefined : JSON.parse(text.slice(space + 1, lineEnd));
    const value = decodeValue(text.slice(lineEnd + 1));
    return tags === undefined || isPlainObject(tags) ? { value, expiresAt, tags: tags as TagVersions } : undefined;
  } catch {
    return undefined;
  }
}
