import { revealEnvPlaceholders, splitEnvPlaceholders } from '../../config/index.ts';
import type { ParameterInfo } from '../../reflection/index.ts';
import type { ValuePlan } from '../runtime/ContainerPlan.ts';
import { typeOfEnvExpression } from '../runtime/Environment.ts';

const CASTS: Partial<Record<string, string>> = { number: 'int', boolean: 'bool' };

function typeOf(plan: ValuePlan): string | undefined {
  if (plan.type === 'env') {
    const [before, expression = '', ...after] = splitEnvPlaceholders(plan.text);
    return before === '' && after.join('') === '' ? typeOfEnvExpression(expression) : 'string';
  }
  return plan.type === 'data' && typeof plan.value !== 'object' ? typeof plan.value : undefined;
}

/** Says what is wrong when a scalar is certain not to fit its parameter. */
export function checkArgumentType(plan: ValuePlan, { name, type }: ParameterInfo): string | undefined {
  const given = typeOf(plan);
  const isScalar = type.kind === 'string' || type.kind === 'number' || type.kind === 'boolean';
  const isService = type.kind === 'class' || type.kind === 'interface';
  if (given === undefined || given === type.kind || !(isScalar || isService)) {
    return undefined;
  }
  const shown =
    plan.type === 'env' ? revealEnvPlaceholders(plan.text) : JSON.stringify((plan as { value: unknown }).value);
  let fix = type.kind === 'string' ? 'Put it in quotes.' : 'Correct the value.';
  if (isService) {
    fix = "A service is written '@id'.";
  } else if (plan.type === 'env') {
    fix = `Convert it: %env(${CASTS[type.kind] ?? 'string'}:NAME)%.`;
  }
  return `passes the ${given} ${shown} as "$${name}", which is of type ${type.text}. ${fix}`;
}
