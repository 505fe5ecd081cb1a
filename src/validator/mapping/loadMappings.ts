import { type Class, type ClassReference, importClass } from '../../reflection/index.ts';
import { isPlainObject } from '../../support/index.ts';
import { BUILT_IN } from '../Assert.ts';
import type { ConstraintDecorator, GroupSteps } from '../Constraint.ts';
import type { ClassMapping } from '../metadata/ClassRules.ts';

/** A call that makes a constraint. Its arguments may hold further calls, and exports. */
export interface CompiledConstraint {
  readonly $factory: string | ClassReference;
  readonly arguments: readonly unknown[];
}

export interface CompiledExport {
  readonly $export: ClassReference;
  /** A static method. */
  readonly member?: string | undefined;
}

/** What one file says about one class, as JSON. */
export interface CompiledClass {
  readonly class: ClassReference;
  readonly constraints: readonly CompiledConstraint[];
  readonly members: Readonly<Record<string, readonly CompiledConstraint[]>>;
  readonly groupSequence?: GroupSteps | 'provided' | undefined;
}

type Factory = (...args: unknown[]) => ConstraintDecorator;

export async function loadFactory(factory: string | ClassReference): Promise<Factory> {
  return (typeof factory === 'string' ? Reflect.get(BUILT_IN, factory) : await importClass(factory)) as Factory;
}

/** Compiled data with its constraints made and its exports imported. */
export async function revive(value: unknown): Promise<unknown> {
  if (Array.isArray(value)) {
    return Array.fromAsync(value, revive);
  }
  if (!isPlainObject(value)) {
    return value;
  }
  if ('$factory' in value) {
    const call = value as unknown as CompiledConstraint;
    return (await loadFactory(call.$factory))(...((await revive(call.arguments)) as unknown[]));
  }
  if ('$export' in value) {
    const { $export: reference, member } = value as unknown as CompiledExport;
    const target = await importClass(reference);
    return member === undefined ? target : (Reflect.get(target, member) as Factory).bind(target);
  }
  return Object.fromEntries((await Array.fromAsync(Object.entries(value), revive)) as Array<[string, unknown]>);
}

/** @internal Turns what `MappingCompiler` gave into the validator's mappings, without reading any source. */
export function loadMappings(compiled: readonly CompiledClass[]): Promise<ClassMapping[]> {
  return Array.fromAsync(compiled, async ({ class: reference, ...rest }) => {
    const target: Class = await importClass(reference);
    return { ...((await revive(rest)) as object), class: target };
  });
}
