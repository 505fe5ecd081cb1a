import { revealEnvPlaceholders, TaggedValue } from 'partita/config';

/** A config value as JSON data, with `%env(...)%` as it is written. */
export function toPlainData(value: unknown, ancestors: readonly unknown[] = []): unknown {
  if (typeof value === 'string') {
    return revealEnvPlaceholders(value);
  }
  if (typeof value === 'function') {
    return value.name || '(function)';
  }
  if (typeof value === 'bigint' || value instanceof RegExp || value instanceof URL || value instanceof Date) {
    return value instanceof Date ? value.toISOString() : String(value);
  }
  if (typeof value !== 'object' || value === null) {
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : (value ?? null);
  }
  if (ancestors.includes(value)) {
    return '(circular)';
  }
  const convert = (item: unknown): unknown => toPlainData(item, [...ancestors, value]);
  if (value instanceof TaggedValue) {
    return { [`!${value.tag}`]: convert(value.value) };
  }
  if (Array.isArray(value) || value instanceof Set) {
    return [...value].map(convert);
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [revealEnvPlaceholders(String(key)), convert(item)]));
}
