import { captureDecorator } from '../class-validator/storage.ts';
import type { Constraint, ConstraintDecorator, Constraints } from '../Constraint.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { formatValue } from '../values.ts';

const known = new WeakMap<ConstraintDecorator, readonly Constraint[]>();
const factories = new WeakMap<object, string>();

export function rememberDecorator(decorator: ConstraintDecorator, constraint: Constraint): void {
  known.set(decorator, [constraint]);
}

export function rememberFactory(factory: object, name: string): void {
  factories.set(factory, name);
}

function resolve(decorator: ConstraintDecorator): readonly Constraint[] {
  const isFunction = typeof decorator === 'function';
  const constraints = isFunction && !factories.has(decorator) ? captureDecorator(decorator) : [];
  if (constraints.length === 0) {
    const name = isFunction ? (factories.get(decorator) ?? decorator.name) : '';
    const fix = name ? `Call it: ${name}().` : "Give one such as Assert.NotBlank() or class-validator's IsEmail().";
    const culprit = isFunction ? name || 'A function' : formatValue(decorator);
    throw new ValidatorError('invalid_constraint', `${culprit} is not a constraint. ${fix}`);
  }
  known.set(decorator, constraints);
  return constraints;
}

/** What stands behind decorators that are used as values. */
export function toConstraints(given: Constraints): readonly Constraint[] {
  return [given].flat().flatMap((decorator) => known.get(decorator) ?? resolve(decorator));
}
