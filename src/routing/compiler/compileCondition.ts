import type { Expression, ExpressionCall } from '../../expression-language/index.ts';
import { Request } from '../../http-foundation/index.ts';
import { didYouMean, messageOf } from '../../support/index.ts';
import { ConditionContext, parseCondition } from '../matcher/Condition.ts';
import type { CompiledRoute } from '../RouteTable.ts';
import { invalidRoute, type RouteDraft } from './RouteDraft.ts';

/** Replaces the `%parameters%` in a text. */
export type ParameterResolver = (text: string) => unknown;

function checkMethodCall(route: RouteDraft, { variable, name }: ExpressionCall): void {
  const prototype = variable === 'request' ? Request.prototype : ConditionContext.prototype;
  const members = Object.getOwnPropertyDescriptors<object>(prototype) as Partial<Record<string, PropertyDescriptor>>;
  if ((variable !== 'request' && variable !== 'context') || typeof members[name]?.value === 'function') {
    return;
  }
  const property = name.replace(/^get(\w)/, (_match, letter: string) => letter.toLowerCase());
  const hint =
    variable === 'request' && property in Request.create('/')
      ? ` Write request.${property}.`
      : didYouMean(name, Object.keys(members));
  throw invalidRoute(route, `calls ${variable}.${name}() in its condition, but there is no such method.${hint}`);
}

function readEnv(route: RouteDraft, call: ExpressionCall, resolve: ParameterResolver | undefined): [string, unknown] {
  const [name] = call.arguments;
  if (typeof name !== 'string') {
    throw invalidRoute(route, "calls env() in its condition without a name in quotes. Write env('bool:SOME_FLAG').");
  }
  if (resolve === undefined) {
    throw invalidRoute(route, 'calls env() in its condition, which needs the container of an application.');
  }
  try {
    return [name, resolve(`%env(${name})%`)];
  } catch (error) {
    throw invalidRoute(route, `has an invalid condition. ${messageOf(error)}`);
  }
}

/** Checks a route's condition, and lists the environment variables that it reads. */
export function compileCondition(
  route: RouteDraft,
  resolve: ParameterResolver | undefined,
): Pick<CompiledRoute, 'condition' | 'conditionEnv'> {
  const { condition } = route;
  if (!condition) {
    return {};
  }
  let expression: Expression;
  try {
    expression = parseCondition(condition);
  } catch (error) {
    throw invalidRoute(route, `has an invalid condition. ${messageOf(error)}`);
  }
  expression.calls.filter(({ kind }) => kind === 'method').forEach((call) => checkMethodCall(route, call));
  const env = expression.calls.filter(({ kind }) => kind === 'function').map((call) => readEnv(route, call, resolve));
  return { condition, conditionEnv: Object.fromEntries(env) };
}
