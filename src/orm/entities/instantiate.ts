import type { Class } from '../../reflection/index.ts';
import { messageOf } from '../../support/index.ts';
import type { Entity } from '../model/EntityModel.ts';
import { OrmError } from '../OrmError.ts';

/** As it is written, or as a compiler for an older target rewrites it. */
const PRIVATE_MEMBER = /\bthis\.#[\p{ID_Start}_$]|_classPrivateField/u;

export interface Instantiator {
  readonly create: () => Entity;
  /** Whether `create` runs the constructor. */
  readonly constructs: boolean;
}

function ancestry(type: Class): Class[] {
  const parent = Object.getPrototypeOf(type) as Class;
  return parent === Function.prototype ? [type] : [type, ...ancestry(parent)];
}

/**
 * Makes the objects that rows are loaded into. The constructor is skipped, unless the class cannot do without it:
 * `#private` members exist only once it has run, and so do the initial values of properties that are not mapped.
 */
export function instantiatorOf(type: Class, mapped: ReadonlySet<string>): Instantiator {
  const construct = (): Entity => new (type as new () => Entity)();
  const classes = ancestry(type);
  const hasPrivate = classes.some((each) => PRIVATE_MEMBER.test(String(each)));
  try {
    if (hasPrivate || classes.every((each) => each.length === 0)) {
      const unmapped = Object.entries(construct()).filter(([key, value]) => value !== undefined && !mapped.has(key));
      if (hasPrivate || unmapped.length > 0) {
        return { create: construct, constructs: true };
      }
    }
  } catch (cause) {
    if (hasPrivate) {
      throw new OrmError(
        'not_instantiable',
        `${type.name} has #private members, so loading one runs its constructor with no arguments, which failed: ` +
          `${messageOf(cause)}. Make the arguments optional, or use TypeScript's "private".`,
        { cause },
      );
    }
  }
  // A function of its own gives each class objects of the right size, which Object.create() does not.
  const Blank = function (): void {} as unknown as new () => Entity;
  Blank.prototype = type.prototype;
  return { create: () => new Blank(), constructs: false };
}

/** Whether a constructor of the class reads an argument. One that a compiler writes only passes them on. */
export function takesArguments(type: Class): boolean {
  const parameter = /^function|\bconstructor\s*\((?!\s*\)|\.\.\.(\w+)\)\s*\{\s*super\(\.\.\.\1\))/;
  return ancestry(type).some((each) => each.length > 0 || parameter.test(String(each)));
}

/** A property of a prototype, or of one that it extends. */
export function findDescriptor(prototype: object | null, key: string): PropertyDescriptor | undefined {
  return prototype === null
    ? undefined
    : (Object.getOwnPropertyDescriptor(prototype, key) ?? findDescriptor(Object.getPrototypeOf(prototype), key));
}

/** Adds a property as an assignment would if no accessor were in the way. */
export function defineValue(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}
