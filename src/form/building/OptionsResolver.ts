import { inspect } from 'node:util';
import { didYouMean } from '../../support/index.ts';
import { FormError } from '../FormError.ts';
import type { FormOptions, Options } from '../FormOptions.ts';

type Values = Record<string, unknown>;
type Name<Own> = keyof (FormOptions & Own) & string;
type Value<Own, Key extends Name<Own>> = (FormOptions & Own)[Key];
type Step = (options: never, value: never) => unknown;

/** What `typeof` gives, `null`, `array`, `integer`, or a class. */
export type AllowedType =
  | 'string'
  | 'number'
  | 'integer'
  | 'boolean'
  | 'function'
  | 'object'
  | 'array'
  | 'null'
  | (abstract new (...values: never[]) => unknown);

interface Definition {
  value?: unknown;
  lazy?: Step[];
  normalizers?: Step[];
  isRequired?: boolean;
  types?: readonly AllowedType[];
  values?: readonly unknown[];
}

function isOfType(value: unknown, type: AllowedType): boolean {
  if (typeof type === 'function') {
    return value instanceof type;
  }
  const actual = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  return type === 'integer' ? Number.isInteger(value) : actual === type;
}

/** The options of a type: their defaults, and what they may be. Any other option is refused. */
export class OptionsResolver<Own = object> {
  private readonly definitions = new Map<string, Definition>();

  /** A function given here is the value itself. */
  setDefaults(defaults: Partial<FormOptions & Own>): this {
    for (const [name, value] of Object.entries(defaults)) {
      Object.assign(this.define(name), { value, lazy: undefined });
    }
    return this;
  }

  /** A default that depends on other options, or on the default that a parent type gave. */
  setLazyDefault<Key extends Name<Own>>(
    name: Key,
    compute: (options: Options<Own>, previous: Value<Own, Key>) => Value<Own, Key>,
  ): this {
    (this.define(name).lazy ??= []).push(compute);
    return this;
  }

  /** Options that may be left out, and are then undefined. */
  setDefined(...names: Name<Own>[]): this {
    names.forEach((name) => this.define(name));
    return this;
  }

  setRequired(...names: Name<Own>[]): this {
    names.forEach((name) => (this.define(name).isRequired = true));
    return this;
  }

  setAllowedTypes(name: Name<Own>, ...types: AllowedType[]): this {
    this.define(name).types = types;
    return this;
  }

  setAllowedValues<Key extends Name<Own>>(name: Key, values: readonly Value<Own, Key>[]): this {
    this.define(name).values = values;
    return this;
  }

  /** Changes the value, whether it is given or the default, after it has been checked. */
  addNormalizer<Key extends Name<Own>>(
    name: Key,
    normalize: (options: Options<Own>, value: Value<Own, Key>) => Value<Own, Key>,
  ): this {
    (this.define(name).normalizers ??= []).push(normalize);
    return this;
  }

  /** @internal */
  get all(): ReadonlyMap<string, Readonly<Definition>> {
    return this.definitions;
  }

  /** @internal `subject` starts the messages of errors. */
  resolve(given: Readonly<Values>, subject: string): Values {
    for (const name of Object.keys(given)) {
      if (!this.definitions.has(name)) {
        const advice = didYouMean(name, this.definitions.keys()) || ' "debug:form" lists those of a type.';
        throw new FormError('invalid_option', `${subject} has no option "${name}".${advice}`);
      }
    }
    const resolved: Values = {};
    const open = new Set<string>();
    const read = (name: string): unknown => {
      const definition = this.definitions.get(name);
      if (definition !== undefined && !Object.hasOwn(resolved, name)) {
        if (open.has(name)) {
          throw new FormError(
            'invalid_option',
            `${subject} has options that depend on each other: ${[...open].join(', ')}.`,
          );
        }
        open.add(name);
        let value = given[name] === undefined ? apply(definition.lazy, definition.value) : given[name];
        check(definition, value, () => `${subject} needs the option "${name}"`);
        value = apply(definition.normalizers, value);
        open.delete(name);
        resolved[name] = value;
      }
      return resolved[name];
    };
    const options = new Proxy(resolved, { get: (_target, name) => read(name as string) });
    const apply = (steps: Step[] | undefined, initial: unknown): unknown =>
      steps === undefined ? initial : steps.reduce((value, step) => step(options as never, value as never), initial);
    this.definitions.keys().forEach((name) => read(name));
    return resolved;
  }

  private define(name: string): Definition {
    return this.definitions.get(name) ?? this.definitions.set(name, {}).get(name)!;
  }
}

function check({ isRequired, types, values }: Definition, value: unknown, needs: () => string): void {
  if (value === undefined) {
    if (isRequired) {
      throw new FormError('invalid_option', `${needs()}.`);
    }
    return;
  }
  const wanted =
    types?.some((type) => isOfType(value, type)) === false
      ? types.map((type) => (typeof type === 'string' ? type : type.name))
      : values?.includes(value) === false
        ? values.map((allowed) => inspect(allowed))
        : undefined;
  if (wanted !== undefined) {
    throw new FormError(
      'invalid_option',
      `${needs()} to be ${wanted.join(' or ')}, not ${inspect(value, { depth: 0 })}.`,
    );
  }
}
