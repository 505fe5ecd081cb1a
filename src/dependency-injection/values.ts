import type { Class, ClassReference } from '../reflection/index.ts';
import type { SourceLocation } from '../support/index.ts';

/** A service's id, or a class that stands for its own name. */
export type ServiceId = string | Class;

/** Another service, as an argument. */
export class Reference {
  constructor(
    readonly id: ServiceId,
    readonly optional = false,
    readonly location?: SourceLocation,
  ) {}
}

/** `'@!id'`: a service only if it is made already. */
export class ExistingService {
  constructor(readonly id: string) {}
}

/** Text with `%parameters%` in it. Any other string is taken literally. */
export class ParameterText {
  constructor(
    readonly text: string,
    readonly location?: SourceLocation,
  ) {}
}

export class ExpressionValue {
  constructor(
    readonly source: string,
    readonly location?: SourceLocation,
  ) {}
}

export interface TaggedOptions {
  /** The tag attribute that holds each service's key. A service without it goes by its id. */
  indexBy?: string | undefined;
  /** A static method that gives the key when the tag does not. */
  defaultIndexMethod?: string | undefined;
  /** A static method that gives the priority when the tag does not. */
  defaultPriorityMethod?: string | undefined;
  exclude?: readonly string[] | undefined;
}

export class TaggedServices {
  constructor(
    readonly as: 'iterator' | 'locator',
    readonly tag: string,
    readonly options: TaggedOptions,
  ) {}
}

/** A list or map of services that is made on first use when it is part of a cycle. */
export class IteratorValue {
  constructor(readonly items: unknown) {}
}

export class LocatorValue {
  constructor(readonly entries: Readonly<Record<string, unknown>>) {}
}

export class ClosureValue {
  /** @param isAttempt Whether a target that cannot be made gives the reason as text, and is no error. */
  constructor(
    readonly target: unknown,
    readonly isAttempt = false,
  ) {}
}

export class ClassValue {
  constructor(readonly target: string | Class | ClassReference) {}
}

export class MethodArgumentValue {
  constructor(
    readonly id: string,
    readonly method: string,
    readonly position: number,
  ) {}
}

/** An argument that a compiler pass or a child definition must replace. */
export class AbstractValue {
  constructor(readonly purpose: string) {}
}

/** `'@id'`, or with `optional`, `'@?id'`. */
export function service(id: ServiceId, options: { optional?: boolean } = {}): Reference {
  return new Reference(id, options.optional);
}

/** A parameter by name (`param('kernel.debug')`), or text that has some (`param('%kernel.project_dir%/var')`). */
export function param(nameOrText: string): ParameterText {
  return new ParameterText(nameOrText.includes('%') ? nameOrText : `%${nameOrText}%`);
}

/** `'@=...'`: an expression that can call `service()`, `parameter()` and `env()`. */
export function expression(source: string): ExpressionValue {
  return new ExpressionValue(source);
}

/** An array of the services with a tag, highest priority first; with `indexBy`, a `Map` of them. */
export function taggedIterator(tag: string, options: TaggedOptions = {}): TaggedServices {
  return new TaggedServices('iterator', tag, options);
}

/** A `ServiceLocator` of the services with a tag. */
export function taggedLocator(tag: string, options: TaggedOptions = {}): TaggedServices {
  return new TaggedServices('locator', tag, options);
}

/** A `ServiceLocator` of the given services, each imported and made only when it is asked for. */
export function serviceLocator(entries: Readonly<Record<string, Reference>>): LocatorValue {
  return new LocatorValue(entries);
}

/** A function `() => MaybePromise<Service>` that imports and makes the service when it is first called. */
export function serviceClosure(id: ServiceId): ClosureValue {
  return new ClosureValue(new Reference(id));
}

/** A class itself, not an instance, by its name or reference. */
export function classValue(target: string | Class | ClassReference): ClassValue {
  return new ClassValue(target);
}

/**
 * What the container would pass to one parameter of a service's method, for a caller that fills the others itself:
 * a function that gives it, or text that says why no service fits, or undefined when there is nothing to pass.
 */
export function methodArgument(id: string, method: string, position: number): MethodArgumentValue {
  return new MethodArgumentValue(id, method, position);
}
