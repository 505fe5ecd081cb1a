import { ExpressionLanguage } from '../../expression-language/index.ts';
import type { ValidationContext } from '../Constraint.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { MESSAGES } from '../messages.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { isObject } from '../values.ts';

type Callable = (...args: unknown[]) => unknown;
type Values = Readonly<Record<string, unknown>>;

let language: ExpressionLanguage | undefined;

/** A function, or the method or static method of that name. */
export function resolveCallback(callback: string | object, object: object | undefined): Callable {
  if (typeof callback !== 'string') {
    return callback as Callable;
  }
  const owner = [object, object?.constructor].find((item) => item && typeof Reflect.get(item, callback) === 'function');
  if (owner === undefined) {
    const message = `The callback "${callback}" is no method of ${object?.constructor.name ?? 'a value without an object'}.`;
    throw new ValidatorError('invalid_constraint', message);
  }
  return (Reflect.get(owner, callback) as Callable).bind(owner);
}

function compile(source: string, values: Values = {}): ReturnType<ExpressionLanguage['compile']> {
  language ??= new ExpressionLanguage();
  return language.compile(source, ['this', 'value', 'context', ...Object.keys(values)]);
}

type Condition = { readonly expression?: string | object; readonly values?: Values };

function verifyCondition({ expression, values }: Condition): void {
  if (typeof expression === 'string') {
    compile(expression, values);
  }
}

async function holds({ expression, values }: Condition, value: unknown, context: ValidationContext): Promise<boolean> {
  return typeof expression === 'string'
    ? compile(expression, values).testAsync({ ...values, this: context.object ?? null, value: value ?? null, context })
    : Boolean(await (expression as Callable)(context.object, value));
}

export const Callback = defineBuiltIn({
  name: 'Callback',
  options: { callback: 'check' },
  defaultOption: 'callback',
  async validate(value, { callback, payload }, context) {
    if (callback === undefined) {
      throw new ValidatorError('invalid_constraint', 'Callback needs a function or a name, unless it is on a method.');
    }
    const { object } = context;
    // A method of the value has it as `this`; anything else gets it first.
    const isOwnMethod = typeof callback === 'string' && isObject(value) && value === object && callback in value;
    await resolveCallback(callback, object)(...(isOwnMethod ? [] : [value]), context, payload);
  },
});

export const Expression = defineBuiltIn({
  name: 'Expression',
  options: { expression: 'callback', values: 'map', negate: 'boolean' },
  defaultOption: 'expression',
  required: ['expression'],
  messages: { message: MESSAGES.invalid },
  verify: verifyCondition,
  async validate(value, options, context) {
    if ((await holds(options, value, context)) !== (options.negate ?? true)) {
      context.addViolation(options.message, { code: 'expression_failed' });
    }
  },
});

export const When = defineBuiltIn({
  name: 'When',
  options: { expression: 'callback', constraints: 'constraints', otherwise: 'constraints', values: 'map' },
  defaultOption: 'expression',
  required: ['expression', 'constraints'],
  verify: verifyCondition,
  async validate(value, options, context) {
    await context.validate(
      value,
      ((await holds(options, value, context)) ? options.constraints : options.otherwise) ?? [],
    );
  },
});
