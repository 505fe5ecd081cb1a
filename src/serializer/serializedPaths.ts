import { isPlainObject } from '../support/index.ts';
import type { Classes } from './Classes.ts';
import type { Path } from './SerializerError.ts';

/** Makes a function that turns a path of properties below `root` into the names that JSON has for them. */
export function serializedPaths(root: unknown, classes: Classes): (path: Path) => Path {
  const lists = new Map<object, unknown[]>();
  const childOf = (owner: object, step: string | number): unknown => {
    if (owner instanceof Map) {
      return owner.get(step);
    }
    if (Symbol.iterator in owner && !lists.has(owner)) {
      lists.set(owner, [...(owner as Iterable<unknown>)]);
    }
    return Reflect.get(lists.get(owner) ?? owner, step);
  };
  return (path) => {
    let value = root;
    return path.map((step, position) => {
      const owner = Object(value) as object;
      const isInstance = owner === value && !isPlainObject(owner) && !(Symbol.iterator in owner);
      value = position < path.length - 1 ? childOf(owner, step) : undefined;
      return isInstance && typeof step === 'string' ? classes.of(owner).fields.fieldOf(step).key : step;
    });
  };
}
