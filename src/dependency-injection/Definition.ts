import type { Class } from '../reflection/index.ts';
import type { SourceLocation } from '../support/index.ts';
import type { Reference, ServiceId } from './values.ts';

export type TagAttributes = Readonly<Record<string, unknown>>;

/** A static method, a method of a service, a service that is a function, or the name of an exported function. */
export type Callable = readonly [target: string | Class | Reference | Definition, method: string] | Reference | string;

/** By position, or by `$name`, by type name or by `Type $name`. */
export type Arguments = Map<number | string, unknown>;

export interface MethodCall {
  readonly method: string;
  arguments: Arguments;
  /** Whether the method returns a changed copy, which then is the service. */
  readonly returnsClone?: boolean | undefined;
  /** @internal The call of `_instanceof` or autoconfiguration that this is a copy of. */
  readonly template?: MethodCall;
  readonly location?: SourceLocation | undefined;
}

export interface Binding {
  readonly value: unknown;
  readonly location?: SourceLocation | undefined;
  used?: boolean;
}

export interface Decoration {
  readonly id: ServiceId;
  /** A higher priority is nearer to the decorated service. */
  readonly priority?: number | undefined;
  readonly innerName?: string | undefined;
  /** What happens when there is nothing to decorate: an error, no decorator, or null as the inner service. */
  readonly onInvalid?: 'exception' | 'ignore' | 'null' | undefined;
}

function toArguments(values: readonly unknown[] | Readonly<Record<string, unknown>>): Arguments {
  return new Map(Object.entries(values).map(([key, value]) => [/^\d+$/.test(key) ? Number(key) : key, value]));
}

/** How to make one service. A flag that is left undefined comes from the parent, or has its default. */
export class Definition {
  class: string | Class | undefined;
  arguments: Arguments = new Map();
  calls: MethodCall[] = [];
  properties = new Map<string, unknown>();
  tags: Array<{ readonly name: string; readonly attributes: TagAttributes }> = [];
  bindings = new Map<string, Binding>();
  factory: Callable | undefined;
  configurator: Callable | undefined;
  parent: string | undefined;
  decorates: Decoration | undefined;
  /** The method to call on shutdown. By default, `Symbol.asyncDispose` or `Symbol.dispose`. */
  dispose: string | undefined;
  /** The warning that using the service gives. */
  deprecated: string | undefined;
  public: boolean | undefined;
  shared: boolean | undefined;
  lazy: boolean | undefined;
  autowire: boolean | undefined;
  autoconfigure: boolean | undefined;
  abstract = false;
  synthetic = false;
  /** @internal Whether it is only offered, as the classes of a folder are: while nothing uses it, its errors do not count. */
  discovered = false;
  /** @internal Whether autowiring may choose it for its class and interfaces. An alias can always name it. */
  autowirable = true;
  /** @internal The flags of its file's `_defaults`, which yield to every other source. */
  defaults: Pick<Definition, 'public' | 'autowire'> | undefined;
  location: SourceLocation | undefined;
  /** @internal What is wrong with it. They are thrown once it is known to be needed. */
  readonly errors: Error[] = [];

  constructor(target?: string | Class) {
    this.class = target;
  }

  /** Replaces all arguments, by a list or by a map of `$name`s. Those left out are autowired. */
  setArguments(values: readonly unknown[] | Readonly<Record<string, unknown>>): this {
    this.arguments = toArguments(values);
    return this;
  }

  /** Sets one argument, by position or by `$name`. */
  setArgument(key: number | string, value: unknown): this {
    this.arguments.set(key, value);
    return this;
  }

  /** Adds an argument after the last one that is set by position. */
  addArgument(value: unknown): this {
    const positions = [...this.arguments.keys()].filter((key) => typeof key === 'number');
    return this.setArgument(Math.max(-1, ...positions) + 1, value);
  }

  /** Calls a method after construction. Arguments that are left out are autowired. */
  addMethodCall(method: string, values: readonly unknown[] | Readonly<Record<string, unknown>> = []): this {
    this.calls.push({ method, arguments: toArguments(values) });
    return this;
  }

  setProperty(name: string, value: unknown): this {
    this.properties.set(name, value);
    return this;
  }

  /** Makes the service by calling the factory with the arguments. It may be async. */
  setFactory(factory: Callable): this {
    this.factory = factory;
    return this;
  }

  setPublic(isPublic = true): this {
    this.public = isPublic;
    return this;
  }

  addTag(name: string, attributes: TagAttributes = {}): this {
    this.tags.push({ name, attributes });
    return this;
  }

  hasTag(name: string): boolean {
    return this.tags.some((tag) => tag.name === name);
  }

  /** The attributes of each use of a tag. */
  getTag(name: string): TagAttributes[] {
    return this.tags.filter((tag) => tag.name === name).map((tag) => tag.attributes);
  }

  clearTag(name: string): this {
    this.tags = this.tags.filter((tag) => tag.name !== name);
    return this;
  }
}
