import { semantics } from '../../expression-language/index.ts';
import { didYouMean, isPlainObject } from '../../support/index.ts';
import { dateMemberOf } from '../dates/dateMembers.ts';
import { refuse } from '../TwigError.ts';
import { attempt, settle } from './waiting.ts';

const { describe, entriesOf, isTable, itemOf, memberNames, memberOf, toText } = semantics;
const ABSENT: unknown = semantics.ABSENT;

/** `a.b`, `a['b']` or `a.b()`. */
export type Access = 'any' | 'item' | 'method';

const PREFIXES = ['get', 'is', 'has'];

function findMember(object: object, name: string, access: Access, zone: string): unknown {
  const fits = (member: unknown): boolean =>
    member !== ABSENT && (access === 'any' || (typeof member === 'function') === (access === 'method'));
  const own = object instanceof Date ? dateMemberOf(object, name, zone) : memberOf(object, name);
  if (fits(own) || access === 'item') {
    return fits(own) ? own : ABSENT;
  }
  for (const prefix of name === '' ? [] : PREFIXES) {
    const member = memberOf(object, prefix + name[0]!.toUpperCase() + name.slice(1));
    // In plain data, `isAdmin` is a key of its own and does not answer for `admin`.
    if (fits(member) && (typeof member === 'function' || !isPlainObject(object))) {
      return member;
    }
  }
  return ABSENT;
}

/** A collection class answers `[key]` and `.0` with its `get()`. */
function isKeyed(object: object): object is { get(key: unknown): unknown } {
  return Symbol.iterator in object && !isTable(object) && typeof (object as { get?: unknown }).get === 'function';
}

/** The attribute, as a function to call when it is a method, or `ABSENT`. */
function find(object: unknown, key: unknown, access: Access, zone: string): { value: unknown; isMethod: boolean } {
  if ((typeof object !== 'object' && typeof object !== 'function') || object === null) {
    return { value: ABSENT, isMethod: false };
  }
  if (isTable(object)) {
    const item = itemOf(object, key);
    const isFunction = typeof item === 'function';
    const isMethod = isFunction && access !== 'item' && isPlainObject(object);
    if (item !== ABSENT && (access !== 'method' || isMethod) && !(isFunction && key === 'constructor')) {
      return { value: item, isMethod };
    }
    const name = toText(key);
    const isNative = Array.isArray(object)
      ? name === 'length'
      : object instanceof Map && access === 'any' && name in Map.prototype;
    if (access === 'item' || isNative) {
      return { value: ABSENT, isMethod: false };
    }
  } else if (isKeyed(object) && (access === 'item' || typeof key === 'number')) {
    return { value: object.get(key) ?? ABSENT, isMethod: false };
  }
  const value = findMember(object, toText(key), access, zone);
  return { value, isMethod: typeof value === 'function' };
}

function explain(object: unknown, key: unknown, access: Access): string {
  const name = toText(key);
  if ((typeof object !== 'object' && typeof object !== 'function') || object === null) {
    return `Cannot read "${name}" of ${describe(object)}.${object === null ? ' Test for null first, or use "?." or "??".' : ''}`;
  }
  if (isTable(object) && access !== 'method') {
    const keys = entriesOf(object).flatMap(([known]) => (typeof known === 'string' ? [known] : []));
    const advice = name === 'length' || name === 'size' ? ' Count with the filter "length".' : didYouMean(name, keys);
    return `There is no key "${name}" in ${describe(object)}.${advice}`;
  }
  const names = memberNames(object).map((member) =>
    member.replace(/^(?:get|is|has)([A-Z])/, (whole, letter: string) =>
      access === 'method' ? whole : letter.toLowerCase(),
    ),
  );
  const what = access === 'method' ? 'method' : 'property or method';
  return `There is no ${what} "${name}" on ${describe(object)}.${didYouMean(name, names)}`;
}

/** An item, a property, an accessor, or the result of `name()`, `getName()`, `isName()` or `hasName()`. `zone` is for the methods of dates. */
export function getAttribute(
  object: unknown,
  key: unknown,
  access: Access,
  values: unknown[],
  isStrict: boolean,
  zone: string,
): unknown {
  return attempt(() => {
    const { value, isMethod } = find(object, key, access, zone);
    if (value === ABSENT) {
      return isStrict ? refuse(explain(object, key, access)) : null;
    }
    return settle(isMethod ? Reflect.apply(value as () => unknown, object, values) : value);
  });
}

/** Whether the attribute exists. A method is not called. */
export function hasAttribute(object: unknown, key: unknown, access: Access): unknown {
  return attempt(() => {
    const { value } = find(object, key, access, 'UTC');
    const isLookup = value instanceof Promise && isKeyed(object as object) && access !== 'method';
    return isLookup ? value.then((item) => item !== undefined && item !== null) : value !== ABSENT;
  });
}
