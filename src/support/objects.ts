/** Whether the value is an object literal or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Sets an own property, even one called `__proto__`. */
export function setOwn<T>(target: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    target[key] = value;
  }
}

/** An own property, and never what every object inherits. */
export function getOwn<T>(source: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(source, key) ? source[key] : undefined;
}

/** Whether a prototype has or inherits a method of that name. No getter is run. */
export function isMethod(prototype: object | null, name: string): boolean {
  const descriptor = prototype && Object.getOwnPropertyDescriptor(prototype, name);
  return descriptor === undefined
    ? isMethod(Object.getPrototypeOf(prototype) as object | null, name)
    : typeof descriptor?.value === 'function';
}
