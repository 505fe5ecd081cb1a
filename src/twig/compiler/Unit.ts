import type { Registry } from '../extension/Registry.ts';
import { errorAt, type TemplateOrigin } from '../TwigError.ts';

/** A value as JavaScript. Every piece of a template that enters the generated code goes through here. */
export function literal(value: string | number | boolean | null | readonly unknown[]): string {
  return typeof value === 'number' ? `(${value})` : JSON.stringify(value);
}

/** `[name]: value` defines a property even for `__proto__`; the plain form is faster for all other names. */
export function propertyKey(name: string): string {
  return name === '__proto__' ? `[${literal(name)}]` : literal(name);
}

/** Code that waits for a value when, and only when, it is a promise. */
export function awaited(code: string): string {
  return `((value = ${code}) instanceof Promise ? yield value : value)`;
}

/** What the functions compiled from one source share. */
export class Unit {
  readonly #declarations = new Map<unknown, { name: string; code: string }>();
  #counter = 0;

  constructor(
    readonly origin: TemplateOrigin,
    readonly registry: Registry,
    readonly strictVariables: boolean,
  ) {}

  /** A name that nothing else has. */
  unique(prefix: string): string {
    return `${prefix}${++this.#counter}`;
  }

  /** Declares a value once for the whole source, and returns its name. */
  declare(prefix: string, code: string, identity: unknown = code): string {
    const declaration = this.#declarations.get(identity) ?? { name: this.unique(prefix), code };
    this.#declarations.set(identity, declaration);
    return declaration.name;
  }

  get declarations(): string {
    return [...this.#declarations.values()].map(({ name, code }) => `const ${name} = ${code};\n`).join('');
  }

  fail(line: number, message: string): never {
    throw errorAt(this.origin, line, 'syntax', message);
  }
}
