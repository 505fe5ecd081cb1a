/** An object that stands for what `create` makes, and calls it when one of its members is first used. */
export function lazyProxy(shell: object, create: () => object): object {
  let real: object | undefined;
  const target = (): object => (real ??= create());
  const methods = new WeakMap<object, unknown>();
  return new Proxy(shell, {
    get(_shell, key) {
      // `await` looks for `then`, and must not wake the object by that.
      if (real === undefined && (key === 'then' || key === 'constructor')) {
        return Reflect.get(shell, key);
      }
      const value: unknown = Reflect.get(target(), key);
      if (typeof value !== 'function' || key === 'constructor' || Object.hasOwn(target(), key)) {
        return value;
      }
      // Methods run on the real object, which has the #private fields.
      if (!methods.has(value)) {
        methods.set(value, value.bind(target()));
      }
      return methods.get(value);
    },
    set: (_shell, key, value) => Reflect.set(target(), key, value),
    has: (_shell, key) => Reflect.has(target(), key),
    deleteProperty: (_shell, key) => Reflect.deleteProperty(target(), key),
    ownKeys: () => Reflect.ownKeys(target()),
    getOwnPropertyDescriptor(_shell, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target(), key);
      return descriptor && (Object.hasOwn(shell, key) ? descriptor : { ...descriptor, configurable: true });
    },
  });
}
