import { isPlainObject, setOwn } from '../../support/index.ts';
import { entriesOf, locate, locationOf, mapLocated } from '../locations.ts';
import { TaggedValue } from '../TaggedValue.ts';

function joinLists(lists: unknown[][]): unknown[] {
  const joined: unknown[] = [];
  const places = locate(joined, locationOf(lists.at(-1)));
  for (const list of lists) {
    list.forEach((item, index) => {
      places.set(String(joined.length), locationOf(list, index));
      joined.push(merge(undefined, item));
    });
  }
  return joined;
}

function merge(earlier: unknown, later: unknown): unknown {
  if (later instanceof TaggedValue && later.tag === 'replace') {
    return merge(undefined, later.value);
  }
  if (Array.isArray(later)) {
    return joinLists(Array.isArray(earlier) ? [earlier, later] : [later]);
  }
  if (!isPlainObject(later)) {
    return later === undefined || (later === null && isPlainObject(earlier)) ? earlier : later;
  }
  if (!isPlainObject(earlier)) {
    return mapLocated(later, (value) => merge(undefined, value));
  }
  const merged: Record<string, unknown> = {};
  const places = locate(merged, locationOf(later) ?? locationOf(earlier));
  for (const source of [earlier, later]) {
    for (const [key, value] of entriesOf(source)) {
      setOwn(merged, key, Object.hasOwn(merged, key) ? merge(merged[key], value) : merge(undefined, value));
      places.set(key, locationOf(source, key));
    }
  }
  return merged;
}

/** Merges maps key by key, appends lists, and lets a later scalar or a value tagged `!replace` win. */
export function mergeConfigs(configs: readonly unknown[]): unknown {
  return configs.reduce(merge, undefined);
}
