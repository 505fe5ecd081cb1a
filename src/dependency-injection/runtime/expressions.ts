import { type Expression, ExpressionError, ExpressionLanguage } from '../../expression-language/index.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ValuePlan } from './ContainerPlan.ts';

/** The variable `container` of an expression. */
export interface ExpressionContainer {
  get(id: string): unknown;
  has(id: string): boolean;
  getParameter(name: string): unknown;
  hasParameter(name: string): boolean;
  getEnv(expression: string): unknown;
}

const language = new ExpressionLanguage();
for (const [name, method] of Object.entries({ service: 'get', parameter: 'getParameter', env: 'getEnv' } as const)) {
  const call = ({ container }: { container: ExpressionContainer }, key: string): unknown => container[method](key);
  language.register(name, call, { needsVariables: true });
}

export function compileExpression(source: string): Expression {
  return language.compile(source, ['container']);
}

export function evaluate(
  plan: Extract<ValuePlan, { type: 'expression' }>,
  parameters: Omit<ExpressionContainer, 'get' | 'has'>,
  build: (entry: ValuePlan) => unknown,
): unknown {
  const services = new Map(plan.entries);
  const container: ExpressionContainer = {
    ...parameters,
    has: (id) => services.has(id),
    get(id) {
      if (!services.has(id)) {
        const message = `The expression "${plan.source}" asks for the service "${id}", which does not exist or, if its id is computed, is not public.`;
        throw new ContainerError('service_not_found', message);
      }
      return build(services.get(id)!);
    },
  };
  try {
    return compileExpression(plan.source).evaluate({ container });
  } catch (error) {
    throw error instanceof ExpressionError && error.cause instanceof ContainerError ? error.cause : error;
  }
}
