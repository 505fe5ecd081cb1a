import type { ValuePlan } from './ContainerPlan.ts';

export function evaluate(_plan: ValuePlan, _source: unknown, _build: (entry: ValuePlan) => unknown): unknown {
  throw new Error('Expressions need the expression language.');
}
