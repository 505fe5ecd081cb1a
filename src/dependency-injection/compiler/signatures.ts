import type { ClassInfo, MethodInfo, ParameterInfo } from '../../reflection/index.ts';
import { didYouMean } from '../../support/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { Callable, Definition } from '../Definition.ts';
import { ParameterText, Reference } from '../values.ts';

/** A constructor or method that the container calls. */
export interface Signature {
  readonly owner: ClassInfo;
  /** Undefined for the constructor. */
  readonly method: MethodInfo | undefined;
  readonly parameters: readonly ParameterInfo[];
}

/** A method's signature; undefined when the class may have methods that its source does not show. */
export function methodSignature(owner: ClassInfo | undefined, name: string, isStatic = false): Signature | undefined {
  const methods = isStatic ? owner?.staticMethods : owner?.methods;
  const method = methods?.get(name);
  if (owner !== undefined && method !== undefined) {
    return { owner, method, parameters: method.parameters };
  }
  if (owner?.complete && (isStatic || !owner.properties.has(name))) {
    const message = `${owner.name} has no ${isStatic ? 'static ' : ''}method "${name}".${didYouMean(name, methods!.keys())}`;
    throw new ContainerError('invalid_definition', message);
  }
  return undefined;
}

/** The class that a static factory or configurator names. */
export function classNamedBy(container: ContainerBuilder, target: unknown): ClassInfo {
  const name = typeof target === 'string' ? container.resolveValue(new ParameterText(target)) : target;
  return container.reflector.reflect(name as string);
}

export function callableSignature(container: ContainerBuilder, callable: Callable): Signature | undefined {
  if (typeof callable === 'string' || callable instanceof Reference) {
    return undefined;
  }
  const [target, method] = callable;
  if (!(target instanceof Reference)) {
    return methodSignature(classNamedBy(container, target), method, true);
  }
  const definition = container.definitions.get(container.resolveAlias(target.id));
  return methodSignature(definition && container.classOf(definition), method);
}

/** What the definition's `arguments` go to: its factory, or its constructor. */
export function creatorSignature(container: ContainerBuilder, definition: Definition): Signature | undefined {
  if (definition.factory !== undefined) {
    return callableSignature(container, definition.factory);
  }
  const owner = container.classOf(definition);
  const isKnown = owner !== undefined && (owner.complete || owner.constructorParameters.length > 0);
  return isKnown ? { owner, method: undefined, parameters: owner.constructorParameters } : undefined;
}
