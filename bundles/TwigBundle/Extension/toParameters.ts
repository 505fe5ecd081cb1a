import { isPlainObject } from 'partita/support';
import { Markup, TwigError } from 'partita/twig';

/** A hash from a template as a plain object, with captured text as strings. */
export function toParameters(hash: unknown): Record<string, unknown> {
  const source = hash ?? {};
  if (!(source instanceof Map) && !Array.isArray(source) && !isPlainObject(source)) {
    throw new TwigError('runtime', 'Parameters are a hash, such as {id: post.id}.');
  }
  const entries = source instanceof Map ? [...(source as Map<string, unknown>)] : Object.entries(source);
  return Object.fromEntries(entries.map(([name, value]) => [name, value instanceof Markup ? value.toString() : value]));
}
