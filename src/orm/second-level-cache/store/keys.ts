import { hash } from 'node:crypto';
import type { Id } from '../../model/EntityModel.ts';
import { keyOfValue } from '../../model/identifiers.ts';

const LONGEST_PLAIN_ID = 100;
const ASCII = /^[ -~]*$/;

/** JSON alone would confuse or refuse these. */
function spellOut(_key: string, value: unknown): unknown {
  const isOdd = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return isOdd ? { [typeof value]: String(value) } : value;
}

export function digest(value: unknown): string {
  return hash('sha256', JSON.stringify(value, spellOut), 'base64url').slice(0, 27);
}

function shorten(parts: readonly string[]): string {
  const text = JSON.stringify(parts);
  return text.length > LONGEST_PLAIN_ID ? digest(text) : text;
}

/** Differs between any two ids. */
export function exactKey(id: Id): string {
  return shorten(id.map((value) => String(keyOfValue(value))));
}

/** The same for ids that a collation may take as equal: they differ in case, accents or trailing spaces. */
export function looseKey(id: Id): string {
  const fold = (text: string): string =>
    (ASCII.test(text) ? text : text.normalize('NFKD').replace(/\p{M}/gu, '')).toUpperCase().trimEnd();
  return shorten(id.map((value) => fold(String(keyOfValue(value)))));
}
