import { setOwn } from '../support/index.ts';

const SECRET_KEY = /passw(or)?d|passphrase|secret|token|authorization|cookie|api[_-]?key|private[_-]?key|credential/i;
const URL_PASSWORD = /(?<=:\/\/[^\s:/@]{0,256}:)[^\s/]{1,256}(?=@)/g;
const MAX_DEPTH = 8;
const REDACTED = '[redacted]';

/** Hides the password of any URL in a text. */
export function redactText(text: string): string {
  return text.includes('://') ? text.replace(URL_PASSWORD, REDACTED) : text;
}

function entriesOf(value: object): Array<[string, unknown]> {
  if (value instanceof Error) {
    const { name, message, stack, cause } = value;
    const { code, errors } = value as { code?: unknown; errors?: unknown };
    return Object.entries({ type: name, message, code, stack, cause, errors });
  }
  return value instanceof Map ? [...value].map(([key, entry]) => [String(key), entry]) : Object.entries(value);
}

/** A JSON copy of a log context, with errors spelled out and the values of secret-looking keys hidden. */
export function sanitize(value: unknown, extraKeys: readonly string[], ancestors: readonly object[] = []): unknown {
  if (typeof value === 'string' || typeof value === 'bigint') {
    return redactText(String(value));
  }
  if (typeof value !== 'object' || value === null || value instanceof Date) {
    return value;
  }
  if (ancestors.includes(value) || ancestors.length >= MAX_DEPTH) {
    return ancestors.includes(value) ? '[circular]' : `[deeper than ${MAX_DEPTH} levels]`;
  }
  const inner = (entry: unknown): unknown => sanitize(entry, extraKeys, [...ancestors, value]);
  if (ArrayBuffer.isView(value)) {
    return `[${value.byteLength} bytes]`;
  }
  if (Array.isArray(value) || value instanceof Set) {
    return [...value].map(inner);
  }
  if (!(value instanceof Error) && 'toJSON' in value && typeof value.toJSON === 'function') {
    return inner(value.toJSON());
  }
  const copy: Record<string, unknown> = {};
  for (const [key, entry] of entriesOf(value)) {
    setOwn(copy, key, SECRET_KEY.test(key) || extraKeys.includes(key) ? REDACTED : inner(entry));
  }
  return copy;
}
