import { entityCollections, setOwn } from '../../support/index.ts';
import { FormError } from '../FormError.ts';
import type { Changes } from './Changes.ts';
import { isList, isObject, isSame, isTable, loaded, withLoading } from './values.ts';

type Target = Record<string, unknown>;
type Method = (...values: unknown[]) => unknown;

/** The parts of `address.city`, `[address][city]` or `lines[0].sku`. */
export function splitPath(path: string): string[] {
  return path.match(/(?<=\[)[^\]]*(?=\])|[^.[\]]+/g) ?? [];
}

function methodOf(target: Target, prefix: string, name: string): Method | undefined {
  const method = target[prefix + name.replaceAll(/(?:^|_)(.)/g, (_match, letter: string) => letter.toUpperCase())];
  return typeof method === 'function' ? (method as Method).bind(target) : undefined;
}

function readProperty(target: Target, name: string): unknown {
  if (isTable(target)) {
    return Object.hasOwn(target, name) ? target[name] : undefined;
  }
  const getter =
    methodOf(target, 'get', name) ??
    (name in target ? undefined : (methodOf(target, 'is', name) ?? methodOf(target, 'has', name)));
  return getter === undefined ? target[name] : getter();
}

/** Reads through properties, accessors and `getName()` methods, and loads what it passes. What is missing is null. */
export async function readPath(data: unknown, path: readonly string[]): Promise<unknown> {
  let value = data;
  for (const name of path) {
    const target = value;
    value = isObject(target) ? await withLoading(() => readProperty(target, name)) : null;
  }
  return isList(value) ? loaded(value) : (value ?? null);
}

function singularsOf(name: string): string[] {
  const endings = [
    [/ies$/, 'y'],
    [/es$/, ''],
    [/s$/, ''],
    [/ren$/, ''],
    [/ves$/, 'f'],
    [/people$/, 'person'],
  ] as const;
  return [...endings.map(([plural, singular]) => name.replace(plural, singular)), name];
}

async function writeItems(
  target: Target,
  name: string,
  old: unknown,
  items: unknown[],
  changes: Changes,
): Promise<boolean> {
  for (const singular of singularsOf(name)) {
    const [add, remove] = [methodOf(target, 'add', singular), methodOf(target, 'remove', singular)];
    if (add !== undefined && remove !== undefined) {
      const [before, after] = [new Set(isList(old) ? old : []), new Set(items)];
      for (const item of before.values().filter((other) => !after.has(other))) {
        await withLoading(() => remove(item));
        changes.addReversal(() => add(item));
      }
      for (const item of after.values().filter((other) => !before.has(other))) {
        await withLoading(() => add(item));
        changes.addReversal(() => remove(item));
      }
      return true;
    }
  }
  if (entityCollections.is(old)) {
    const before = old.toArray();
    if (!isSame(before, items)) {
      old.set(items);
      changes.addReversal(() => old.set(before));
    }
    return true;
  }
  return false;
}

async function writeProperty(target: Target, name: string, given: unknown, changes: Changes): Promise<void> {
  await changes.remember(target);
  const old = await readPath(target, [name]);
  if (Array.isArray(given) && (await writeItems(target, name, old, given, changes))) {
    return;
  }
  const value = old instanceof Set && Array.isArray(given) ? new Set(given) : given;
  if (isSame(old, value) && (value !== null || name in target)) {
    return;
  }
  const setter = methodOf(target, 'set', name);
  if (setter !== undefined) {
    await withLoading(() => setter(value));
    changes.addReversal(() => setter(old));
  } else if (await withLoading(() => Reflect.set(target, name, value))) {
    changes.addReversal(() => Reflect.set(target, name, old));
  } else {
    const advice = 'Add a setter, or give the field "mapped: false" or "disabled: true".';
    throw new FormError('invalid_data', `A form cannot write "${name}" of ${target.constructor.name}. ${advice}`);
  }
}

/** Writes through `setName()`, `addItem()` and `removeItem()`, or the property. Returns `data`, or a copy of a table. */
export async function writePath(
  data: unknown,
  path: readonly string[],
  value: unknown,
  changes: Changes,
): Promise<unknown> {
  const [name, ...rest] = path;
  if (name === undefined) {
    return value;
  }
  const target = isObject(data) ? data : {};
  const inner = rest.length === 0 ? null : await readPath(target, [name]);
  const next = await writePath(inner, rest, value, changes);
  if (!isTable(target)) {
    await writeProperty(target, name, next, changes);
    return target;
  }
  const copy = Array.isArray(target) && /^\d+$/.test(name) ? [...target] : { ...(target as object) };
  setOwn(copy as Target, name, next);
  return copy;
}
