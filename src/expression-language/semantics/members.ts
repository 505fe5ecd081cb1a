import { ABSENT } from './values.ts';

const BUILT_INS = [Object, Function, Array, Map, Set, Promise].map((type) => type.prototype as object);
const READERS = new Set<unknown>([Map.prototype.get, Map.prototype.has, Set.prototype.has]);
const BUILT_IN_METHODS = new Set<unknown>(
  BUILT_INS.flatMap((prototype) => Object.values(Object.getOwnPropertyDescriptors(prototype)))
    .map((descriptor) => descriptor.value as unknown)
    .filter((value) => typeof value === 'function' && !READERS.has(value)),
);
const HIDDEN = /^(?:constructor|prototype|__proto__|__(?:define|lookup)[GS]etter__)$/;

/** Whether the name leads to a constructor or a prototype. */
export function isHiddenName(name: string): boolean {
  return HIDDEN.test(name);
}

/**
 * A property, accessor or method of an object or class, or `ABSENT`. Constructors, prototypes and what objects,
 * functions and collections inherit from the language are absent.
 */
export function memberOf(object: unknown, name: string): unknown {
  if ((typeof object !== 'object' && typeof object !== 'function') || object === null) {
    return ABSENT;
  }
  if (HIDDEN.test(name) || (typeof object === 'function' && (name === 'caller' || name === 'arguments'))) {
    return ABSENT;
  }
  const value = (object as Record<string, unknown>)[name];
  if (value === undefined) {
    return name in object ? null : ABSENT;
  }
  return typeof value === 'function' && BUILT_IN_METHODS.has(value) ? ABSENT : value;
}

/** The names that `memberOf` finds, for suggestions. */
export function memberNames(object: unknown): string[] {
  const names: string[] = [];
  let owner = typeof object === 'object' || typeof object === 'function' ? object : null;
  for (; owner !== null && !BUILT_INS.includes(owner); owner = Object.getPrototypeOf(owner) as object | null) {
    names.push(...Object.getOwnPropertyNames(owner).slice(0, 1000));
  }
  return names.filter((name) => !HIDDEN.test(name));
}
