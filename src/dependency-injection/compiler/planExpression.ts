import { messageOf } from '../../support/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ValuePlan } from '../runtime/ContainerPlan.ts';
import { type ExpressionValue, Reference } from '../values.ts';

/** Checks an expression, and finds the services that it may ask for. */
export async function planExpression(
  container: ContainerBuilder,
  { source, location }: ExpressionValue,
  planReference: (reference: Reference) => ValuePlan,
): Promise<ValuePlan> {
  const { compileExpression } = await import('../runtime/expressions.ts');
  let calls: ReturnType<typeof compileExpression>['calls'];
  try {
    ({ calls } = compileExpression(source));
  } catch (error) {
    throw new ContainerError('invalid_definition', `Invalid expression: ${messageOf(error)}`, {
      location,
      cause: error,
    });
  }
  const namesAskedBy = (...callees: string[]): unknown[] =>
    calls
      .filter((call) => callees.includes(call.variable ? `${call.variable}.${call.name}` : call.name))
      .map((call) => call.arguments[0]);
  const guarded = namesAskedBy('container.has');
  const names = [...namesAskedBy('service', 'container.get'), ...guarded];
  // A computed id can be that of any public service.
  const publicIds = [...container.definitions, ...container.aliases]
    .filter(([, entry]) => entry.public)
    .map(([id]) => id);
  const ids = new Set([
    ...names.filter((name) => typeof name === 'string'),
    ...(names.includes(undefined) ? publicIds : []),
  ]);
  const entries = [...ids].map((id): [string, ValuePlan] => {
    const isOptional = guarded.includes(id) || !container.options.strict;
    return [id, planReference(new Reference(id, isOptional, location))];
  });
  return { type: 'expression', source, entries: entries.filter(([, plan]) => plan.type === 'service') };
}
