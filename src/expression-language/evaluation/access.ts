import { didYouMean, isPlainObject } from '../../support/index.ts';
import { memberNames, memberOf } from '../semantics/members.ts';
import { ABSENT, describe, entriesOf, isTable, itemOf, refuse, toText } from '../semantics/values.ts';

/** `object[key]`. When lenient, what is not there is null. */
export function readItem(object: unknown, key: unknown, isLenient: boolean): unknown {
  const item = isTable(object) ? itemOf(object, key) : ABSENT;
  if (item !== ABSENT || isLenient) {
    return item === ABSENT ? null : item;
  }
  if (!isTable(object)) {
    refuse(`Cannot read an item of ${describe(object)}: only lists and maps have items.`);
  }
  const keys = entriesOf(object).flatMap(([name]) => (typeof name === 'string' ? [name] : []));
  return refuse(`There is no key "${toText(key)}" in ${describe(object)}.${didYouMean(toText(key), keys)}`);
}

/** `object.name`. When lenient, what is not there is null. */
export function readProperty(object: unknown, name: string, isLenient: boolean): unknown {
  const value = isPlainObject(object) ? itemOf(object, name) : memberOf(object, name);
  if (typeof value === 'function') {
    refuse(`"${name}" is a method. Call it: ${name}().`);
  }
  if (value !== ABSENT || isLenient) {
    return value === ABSENT ? null : value;
  }
  if (object === null) {
    refuse(`Cannot read "${name}" of null. Write "?.${name}" if null is expected.`);
  }
  const advice = object instanceof Map ? ` Write ["${name}"] for a key.` : didYouMean(name, memberNames(object));
  return refuse(`There is no property "${name}" on ${describe(object)}.${advice}`);
}

/** The function behind `object.name()`. */
export function findMethod(object: unknown, name: string): (...values: unknown[]) => unknown {
  const method = memberOf(object, name);
  if (typeof method !== 'function') {
    refuse(`There is no method "${name}" on ${describe(object)}.${didYouMean(name, memberNames(object))}`);
  }
  return method as (...values: unknown[]) => unknown;
}
