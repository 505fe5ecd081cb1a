import { LRUCache } from 'lru-cache';

/** Keeps the latest results of a function of plain values. `Intl`'s objects are slow to make. */
export function remembered<Values extends unknown[], Result extends object>(
  compute: (...values: Values) => Result,
): (...values: Values) => Result {
  const results = new LRUCache<string, Result>({ max: 200 });
  return (...values) => {
    const key = JSON.stringify(values);
    let result = results.get(key);
    if (result === undefined) {
      results.set(key, (result = compute(...values)));
    }
    return result;
  };
}
