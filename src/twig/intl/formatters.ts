import { LRUCache } from 'lru-cache';
import { messageOf } from '../../support/index.ts';
import { refuse } from '../TwigError.ts';

const formatters = new LRUCache<string, object>({ max: 500 });

/** An Intl formatter. Making one is slow, so they are kept. `fr_CA` and `fr-CA` are one locale. */
export function formatter<Options, T extends object>(
  Kind: new (locale: string, options: Options) => T,
  locale: string,
  options: NoInfer<Options>,
): T {
  const key = `${Kind.name} ${locale} ${JSON.stringify(options)}`;
  let made = formatters.get(key);
  if (made === undefined) {
    try {
      made = new Kind(locale.replaceAll('_', '-'), options);
    } catch (error) {
      refuse(`Cannot format for the locale "${locale}": ${messageOf(error)}.`);
    }
    formatters.set(key, made);
  }
  return made as T;
}

/** The entry of a table for a setting, or an error that lists the choices. */
export function choose<T>(table: Readonly<Record<string, T>>, key: string, what: string): T {
  return Object.hasOwn(table, key)
    ? table[key]!
    : refuse(`There is no ${what} "${key}". There are: ${Object.keys(table).join(', ')}.`);
}
