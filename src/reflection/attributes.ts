import type { Class } from './ClassReference.ts';

/** A decorator that fits a class, a property, a method or a parameter. */
export type AttributeDecorator = (target: object, member?: string | symbol, detail?: unknown) => void;

declare const valueType: unique symbol;

/** A decorator factory that only records a value, which `attributesOf` reads back. */
export interface Attribute<Value, Parameters extends unknown[] = never> {
  (...parameters: Parameters): AttributeDecorator;
  readonly [valueType]?: Value;
}

/** One place where an attribute is written. */
export interface AttributeUse<Value = unknown> {
  readonly attribute: Attribute<Value>;
  readonly value: Value;
  readonly declaredBy: Class;
  /** The property or method; undefined on the class and on its constructor's parameters. */
  readonly member: string | undefined;
  /** The position, on a parameter. */
  readonly parameter: number | undefined;
}

const uses = new WeakMap<object, AttributeUse[]>();

/** Without its parentheses a factory is itself called as the decorator of a member, and would record nothing. */
function refuseBareUse([target, member, detail]: readonly unknown[]): void {
  const owner: unknown = typeof target === 'function' ? target : (target as object | undefined)?.constructor;
  const isPrototype = typeof owner === 'function' && owner.prototype === target;
  if (typeof owner === 'function' && (isPrototype || (owner === target && !member && typeof detail === 'number'))) {
    const place = `${owner.name}.${String(member ?? 'constructor')}`;
    throw new TypeError(`A decorator of ${place} lacks its parentheses. Write @Name() in place of @Name.`);
  }
}

/** Makes a decorator factory. `describe` turns its arguments into the recorded value. */
export function defineAttribute<Parameters extends unknown[], Value>(
  describe: (...parameters: Parameters) => Value,
): Attribute<Value, Parameters> {
  const attribute: Attribute<Value, Parameters> = (...parameters) => {
    refuseBareUse(parameters);
    return (target, key, detail) => {
      const declaredBy = (typeof target === 'function' ? target : target.constructor) as Class;
      const member = key === undefined ? undefined : String(key);
      const parameter = typeof detail === 'number' ? detail : undefined;
      const own = uses.get(declaredBy) ?? [];
      // Stacked decorators run from the bottom up, and are kept as they are written.
      const sibling = own.findIndex((use) => use.member === member && use.parameter === parameter);
      const use = { attribute, value: describe(...parameters), declaredBy, member, parameter };
      own.splice(sibling === -1 ? own.length : sibling, 0, use);
      uses.set(declaredBy, own);
    };
  };
  return attribute;
}

/** The uses of one attribute, or of all, in a class and its ancestors: ancestors first, then in source order. */
export function attributesOf<Value = unknown>(target: Class, attribute?: Attribute<Value>): Array<AttributeUse<Value>> {
  const parent: unknown = Object.getPrototypeOf(target);
  const inherited = typeof parent === 'function' ? attributesOf(parent as Class, attribute) : [];
  const own = (uses.get(target) ?? []).filter((use) => attribute === undefined || use.attribute === attribute);
  return [...inherited, ...(own as Array<AttributeUse<Value>>)];
}
