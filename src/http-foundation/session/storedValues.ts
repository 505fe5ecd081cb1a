import { isPlainObject } from '../../support/index.ts';
import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';

// Stored sessions must open in every later release: add types, and change none.

const MAX_DEPTH = 64;

const REVIVERS = new Map<unknown, (value: never) => unknown>([
  ['undefined', () => undefined],
  ['number', Number],
  ['bigint', BigInt],
  ['date', (text: string) => new Date(text)],
  ['bytes', (text: string) => Buffer.from(text, 'base64')],
  ['set', (items: unknown[]) => new Set(items.map(fromStored))],
  ['map', (pairs: unknown[]) => new Map(pairs.map(fromStored) as Array<[unknown, unknown]>)],
  ['object', (object: object) => mapValues(object, fromStored)],
]);

function mapValues(object: object, convert: (value: unknown, key: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, convert(value, key)]));
}

function tagged($type: string, value?: unknown): unknown {
  return { $type, value };
}

/** Copies a value into JSON's types, with `{ $type, value }` for what JSON lacks. `path` names it in errors. */
export function toStored(value: unknown, path: string, depth = 0): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
    return value;
  }
  if (value === undefined || typeof value === 'number' || typeof value === 'bigint') {
    return tagged(typeof value, value?.toString());
  }
  if (depth > MAX_DEPTH) {
    throw invalidArgument(`The session value ${quoted(path)} contains itself, or nests more than ${MAX_DEPTH} deep.`);
  }
  const child = (item: unknown, key: string | number): unknown => toStored(item, `${path}.${key}`, depth + 1);
  if (Array.isArray(value)) {
    return Array.from(value, child);
  }
  if (isPlainObject(value)) {
    return Object.hasOwn(value, '$type') ? tagged('object', mapValues(value, child)) : mapValues(value, child);
  }
  if (value instanceof Date) {
    return tagged('date', value.toJSON() ?? 'invalid');
  }
  if (value instanceof Uint8Array) {
    return tagged('bytes', Buffer.from(value).toString('base64'));
  }
  if (value instanceof Map || value instanceof Set) {
    return tagged(value instanceof Map ? 'map' : 'set', [...value].map(child));
  }
  throw invalidArgument(
    `The session cannot keep ${quoted(path)}, which is of the type ${value.constructor?.name}. ` +
      'Store plain data, Dates, Maps, Sets or bytes; for an entity, store its id.',
  );
}

/** Makes a fresh copy of the value that `toStored` was given. */
export function fromStored(stored: unknown): unknown {
  if (!isPlainObject(stored)) {
    return Array.isArray(stored) ? stored.map(fromStored) : stored;
  }
  const revive = REVIVERS.get(stored['$type']);
  return revive === undefined ? mapValues(stored, fromStored) : revive(stored['value'] as never);
}
