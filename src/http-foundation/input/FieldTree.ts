import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import type { RequestLimits } from '../request/RequestOptions.ts';

/** A value, or lists and maps of such values. */
export type Nested<T> = T | Nested<T>[] | { [key: string]: Nested<T> };

const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/** One level of fields, in the order in which they came. */
export class Branch<T> {
  readonly children = new Map<string, Branch<T> | T>();
  private nextIndex = 0;

  /** The empty key appends. */
  set(key: string, child: Branch<T> | T): void {
    if (key === '') {
      this.children.set(String(this.nextIndex++), child);
      return;
    }
    if (INDEX.test(key)) {
      this.nextIndex = Math.max(this.nextIndex, Number(key) + 1);
    }
    this.children.set(key, child);
  }

  toObject(): Record<string, Nested<T>> {
    const object: Record<string, Nested<T>> = {};
    for (const [key, child] of this.children) {
      if (key === '__proto__') {
        hideProtoKey(object, plain(child));
      } else {
        object[key] = plain(child);
      }
    }
    return object;
  }
}

/** Keeps a `__proto__` key as data that `Object.assign` and deep merges do not see. */
export function hideProtoKey(object: object, value: unknown): void {
  Object.defineProperty(object, '__proto__', { value, enumerable: false, writable: true, configurable: true });
}

function plain<T>(node: Branch<T> | T): Nested<T> {
  if (!(node instanceof Branch)) {
    return node;
  }
  const isList = node.children.keys().every((key, index) => key === String(index));
  return isList ? Array.from(node.children.values(), plain<T>) : node.toObject();
}

/** Nests fields by names such as `order[lines][0][qty]` and `tags[]`. Of two fields with one name, the last wins. */
export class FieldTree<T> {
  readonly root = new Branch<T>();
  private count = 0;

  constructor(private readonly limits: RequestLimits) {}

  add(name: string, value: T): void {
    if (++this.count > this.limits.fields) {
      throw tooManyFields(this.limits);
    }
    const keys = this.keysOf(name);
    let key = keys.shift() ?? '';
    if (key === '') {
      return;
    }
    let branch = this.root;
    for (const next of keys) {
      const existing = branch.children.get(key);
      const child = existing instanceof Branch ? existing : new Branch<T>();
      branch.set(key, child);
      branch = child;
      key = next;
    }
    branch.set(key, value);
  }

  private keysOf(name: string): string[] {
    let open = name.indexOf('[');
    if (open < 0 || !name.includes(']', open)) {
      return [name];
    }
    const keys = [name.slice(0, open)];
    for (let close = name.indexOf(']', open); name[open] === '[' && close > 0; close = name.indexOf(']', open)) {
      if (keys.length > this.limits.depth) {
        throw new BadRequestHttpError(
          `The field ${quoted(name)} is nested more than ${this.limits.depth} levels deep.`,
        );
      }
      const key = name.slice(open + 1, close);
      keys.push(key === ' ' ? '' : key);
      open = close + 1;
    }
    return keys;
  }
}

export function tooManyFields({ fields }: RequestLimits): BadRequestHttpError {
  return new BadRequestHttpError(`The request has more than ${fields} fields.`);
}
