import type { ContainerBuilder } from '../ContainerBuilder.ts';
import type { ValuePlan } from '../runtime/ContainerPlan.ts';
import type { ExpressionValue, Reference } from '../values.ts';

export function planExpression(
  _container: ContainerBuilder,
  value: ExpressionValue,
  _plan: (reference: Reference) => ValuePlan,
): ValuePlan {
  return { type: 'expression', source: value.source, entries: [] };
}
