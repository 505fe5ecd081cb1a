import { didYouMean } from '../../support/index.ts';
import type { Argument, ExpressionNode } from '../syntax/nodes.ts';
import type { Unit } from './Unit.ts';

function normalize(name: string): string {
  return name.replaceAll(/[_?]/g, '').toLowerCase();
}

/** Refuses a positional argument after a named one, and a name that is given twice. */
export function checkOrder(unit: Unit, subject: string, list: readonly Argument[]): void {
  const seen = new Set<string>();
  for (const { name, value } of list) {
    if (name === undefined && seen.size > 0) {
      unit.fail(value.line, `In ${subject}, an argument without a name follows one with a name. Swap them.`);
    }
    if (name !== undefined && seen.size === seen.add(name).size) {
      unit.fail(value.line, `In ${subject}, the argument "${name}" is given twice.`);
    }
  }
}

/** Puts named arguments at their positions; `decimal_point` and `decimalPoint` are one name. Gaps stay undefined. */
export function bindArguments(
  unit: Unit,
  subject: string,
  parameters: readonly string[],
  list: readonly Argument[],
): Array<ExpressionNode | undefined> {
  checkOrder(unit, subject, list);
  const bound: Array<ExpressionNode | undefined> = [];
  for (const { name, value } of list) {
    const index = name === undefined ? bound.length : parameters.map(normalize).indexOf(normalize(name));
    if (index === -1) {
      const names = parameters.filter((known) => !known.startsWith('...')).map((known) => known.replace('?', ''));
      const known = names.length > 0 ? ` It has: ${names.join(', ')}.` : ' It takes no named arguments.';
      unit.fail(value.line, `There is no argument "${name}" in ${subject}.${didYouMean(name!, names) || known}`);
    }
    if (bound[index] !== undefined) {
      unit.fail(value.line, `In ${subject}, the argument "${name}" is given twice.`);
    }
    if (name !== undefined && bound.some((node) => node?.type === 'spread')) {
      unit.fail(value.line, `In ${subject}, a named argument cannot follow "...".`);
    }
    bound[index] = value;
  }
  return Array.from(bound);
}

/** The message for the first required argument that is not given. */
export function findMissing(
  subject: string,
  parameters: readonly string[],
  bound: ReadonlyArray<ExpressionNode | undefined>,
): string | undefined {
  const missing = parameters.find((name, index) => !/^\.|\?$/.test(name) && bound[index] === undefined);
  const isKnown = !bound.some((node) => node?.type === 'spread');
  return missing !== undefined && isKnown ? `The argument "${missing}" of ${subject} is missing.` : undefined;
}
