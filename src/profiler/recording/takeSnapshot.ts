import { EventEmitter } from 'node:events';
import { inspect, types } from 'node:util';
import { Request, Response, Session } from '../../http-foundation/index.ts';
import { isPlainObject, setOwn } from '../../support/index.ts';
import type { Secrets } from './Secrets.ts';

/**
 * A value as JSON. An instance has its class under `@type`; what JSON cannot hold is `{ "@text": "undefined" }`; and
 * the `@` that starts one of the value's own keys is doubled.
 */
export type Snapshot = string | number | boolean | null | readonly Snapshot[] | { readonly [key: string]: Snapshot };

export interface SnapshotLimits {
  readonly depth?: number;
  /** How many values to copy in all. */
  readonly values?: number;
}

const LONGEST_TEXT = 10_000;
/** These lead to sockets, cookies and the whole application. */
const OPAQUE = [Request, Response, Session, EventEmitter, Promise, WeakMap, WeakSet];

const described = (text: string): Snapshot => ({ '@text': text });

function classNameOf(value: object): string {
  return (Object.getPrototypeOf(value) as object | null)?.constructor?.name || 'Object';
}

function leafOf(value: unknown): Snapshot | undefined {
  if (typeof value === 'string') {
    return value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}… (${value.length} characters)` : value;
  }
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) {
    return value as Snapshot;
  }
  if (types.isProxy(value)) {
    return described('Proxy');
  }
  if (typeof value === 'function') {
    return described(`function ${value.name}`.trim());
  }
  if (typeof value !== 'object' || value instanceof Date || value instanceof RegExp) {
    return described(inspect(value));
  }
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
    return described(`${classNameOf(value)} of ${value.byteLength} bytes`);
  }
  if (value instanceof URL) {
    return described(value.href);
  }
  return OPAQUE.some((type) => value instanceof type) ? described(classNameOf(value)) : undefined;
}

/** Reads no getter, since one may load something. */
function propertiesOf(value: object): Array<[string, unknown]> {
  if (value instanceof Map) {
    return Array.from(value, ([key, entry]) => [
      typeof key === 'object' ? inspect(key, { depth: -1 }) : String(key),
      entry,
    ]);
  }
  const own = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([, property]) => property.enumerable && 'value' in property)
    .map(([key, property]): [string, unknown] => [key, property.value]);
  return value instanceof Error ? [['message', value.message], ...own] : own;
}

/** What an object says of itself to `util.inspect`. That is how a collection tells that it is not loaded. */
function presentationOf(value: object): unknown {
  const present: unknown = Reflect.get(value, inspect.custom);
  return typeof present === 'function' && present.length === 0 ? present.call(value) : value;
}

/** A bounded copy of a value as it is now, with whatever is under a secret-looking key hidden. */
export function takeSnapshot(
  root: unknown,
  secrets: Secrets,
  { depth = 6, values = 1500 }: SnapshotLimits = {},
): Snapshot {
  let budget = values;

  const hide = (value: unknown): Snapshot => {
    const inner = isPlainObject(value) || Array.isArray(value) ? propertiesOf(value) : [];
    inner.forEach(([, entry]) => secrets.hide(entry));
    return value === null || value === '' || typeof value === 'boolean' ? value : secrets.hide(value);
  };

  const copyList = (items: readonly unknown[], ancestors: readonly object[]): Snapshot[] => {
    const list: Snapshot[] = [];
    while (list.length < items.length && budget > 0) {
      list.push(copy(items[list.length], ancestors));
    }
    return list.length < items.length ? [...list, described(`… ${items.length - list.length} more`)] : list;
  };

  const copyObject = (value: object, type: string, ancestors: readonly object[]): Snapshot => {
    const result: Record<string, Snapshot> = type === 'Object' ? {} : { '@type': type };
    const properties = propertiesOf(value);
    for (const [position, [key, entry]] of properties.entries()) {
      if (budget <= 0) {
        return { ...result, '…': described(`${properties.length - position} more`) };
      }
      budget -= Number(secrets.isSecret(key));
      setOwn(result, key.replace(/^@/, '@@'), secrets.isSecret(key) ? hide(entry) : copy(entry, ancestors));
    }
    return result;
  };

  const copy = (value: unknown, ancestors: readonly object[]): Snapshot => {
    budget--;
    const leaf = leafOf(value);
    if (leaf !== undefined) {
      return leaf;
    }
    const object = value as object;
    const type = classNameOf(object);
    if (ancestors.includes(object) || ancestors.length >= depth) {
      return described(`${type} (${ancestors.includes(object) ? 'circular' : 'too deep'})`);
    }
    const shown = object instanceof Set ? [...object] : presentationOf(object);
    if (typeof shown !== 'object' || shown === null) {
      return described(String(shown));
    }
    const path = [...ancestors, object];
    if (!Array.isArray(shown)) {
      return copyObject(shown, type, path);
    }
    return shown === object
      ? copyList(shown, path)
      : { '@type': type, ...Object.fromEntries(copyList(shown, path).entries()) };
  };

  try {
    return copy(root, []);
  } catch {
    return described('A value that cannot be read');
  }
}
