import { inspect } from 'node:util';
import { BUILT_IN_TYPES } from '../types/builtInTypes.ts';
import type { TypeClass } from './AbstractType.ts';
import { OptionsResolver } from './OptionsResolver.ts';
import type { TypeRegistry } from './TypeRegistry.ts';

export interface OptionDescription {
  readonly name: string;
  /** The type or extension that declares it first. */
  readonly declaredBy: string;
  readonly required: boolean;
  /** As it would be written in code; `(computed)` when it depends on other options. */
  readonly default: string | null;
  readonly allowed: readonly string[];
}

export interface TypeDescription {
  readonly name: string;
  readonly builtIn: boolean;
  /** The nearest first. */
  readonly parents: readonly string[];
  readonly extensions: readonly string[];
  readonly blockPrefixes: readonly string[];
  readonly options: readonly OptionDescription[];
}

function show(value: unknown): string {
  return typeof value === 'function'
    ? /^class\b/.test(String(value))
      ? value.name
      : '(function)'
    : inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 4 });
}

function describe(registry: TypeRegistry, typeClass: TypeClass): TypeDescription {
  const { name, steps, blockPrefixes } = registry.resolve(typeClass);
  const resolver = new OptionsResolver();
  const owners = new Map<string, string>();
  for (const step of steps) {
    step.configureOptions(resolver);
    resolver.all.keys().forEach((option) => owners.has(option) || owners.set(option, step.constructor.name));
  }
  const namesOf = (areExtensions: boolean): string[] =>
    steps.filter((step) => 'extendedTypes' in step === areExtensions).map((step) => step.constructor.name);
  const options = Array.from(
    resolver.all,
    ([option, { value, lazy, isRequired = false, types = [], values = [] }]) => ({
      name: option,
      declaredBy: owners.get(option)!,
      required: isRequired && value === undefined && lazy === undefined,
      default: lazy ? '(computed)' : value === undefined ? null : show(value),
      allowed: [...types.map((type) => (typeof type === 'string' ? type : type.name)), ...values.map(show)],
    }),
  );
  const parents = namesOf(false).slice(0, -1).reverse();
  return {
    name,
    builtIn: BUILT_IN_TYPES.includes(typeClass),
    parents,
    extensions: namesOf(true),
    blockPrefixes,
    options,
  };
}

export function describeTypes(registry: TypeRegistry): TypeDescription[] {
  const classes = new Set([...BUILT_IN_TYPES, ...registry.types.map((type) => type.constructor as TypeClass)]);
  return Array.from(classes, (typeClass) => describe(registry, typeClass)).sort((first, second) =>
    first.name.localeCompare(second.name, 'en'),
  );
}
