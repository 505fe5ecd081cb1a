import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lookup } from 'mime-types';
import { isPlainObject, messageOf } from '../../support/index.ts';
import { TestingError } from '../TestingError.ts';

/** A `File`, or the place of one on disk. */
export type Upload = File | URL | string;

export type Entry = readonly [name: string, value: string | File];

/** Turns nested data into bracketed names: `{ post: { tags: ['a'] } }` gives `post[tags][0]`. */
export function flatten(values: Readonly<Record<string, unknown>>, prefix?: string): Entry[] {
  return Object.entries(values).flatMap(([key, value]): Entry[] => {
    const name = prefix === undefined ? key : `${prefix.replace(/\[\]$/, '')}[${key}]`;
    if (isPlainObject(value) || Array.isArray(value)) {
      return flatten(value as Record<string, unknown>, name);
    }
    if (value === undefined || value === null) {
      return [];
    }
    const plain = value instanceof Date ? value.toISOString() : typeof value === 'boolean' ? Number(value) : value;
    return [[name, plain instanceof File ? plain : String(plain)]];
  });
}

export async function toFile(upload: Upload): Promise<File> {
  if (upload instanceof File) {
    return upload;
  }
  const path = upload instanceof URL ? fileURLToPath(upload) : upload;
  const bytes = await readFile(path).catch((cause: unknown) => {
    const message = `Cannot upload ${path}: ${messageOf(cause)}. Give the path of a file, or a File.`;
    throw new TestingError('invalid_field', message, { cause });
  });
  return new File([bytes], basename(path), { type: lookup(path) || '' });
}

/** A file counts as its name here, as in a browser. */
export function urlEncode(entries: readonly Entry[]): string {
  const pairs = entries.map(([name, value]) => [name, typeof value === 'string' ? value : value.name]);
  return new URLSearchParams(pairs as Array<[string, string]>).toString();
}

export async function encodeForm(
  entries: readonly Entry[],
  isMultipart: boolean,
): Promise<{ body: string | Uint8Array; type: string }> {
  if (!isMultipart) {
    return { body: urlEncode(entries), type: 'application/x-www-form-urlencoded' };
  }
  const data = new FormData();
  entries.forEach(([name, value]) => data.append(name, value));
  const encoded = new Response(data);
  return { type: encoded.headers.get('content-type')!, body: new Uint8Array(await encoded.arrayBuffer()) };
}
