import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '../../support/index.ts';
import type { ValidationContext } from '../Constraint.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { MESSAGES } from '../messages.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { formatValue, isAbsent, readPath } from '../values.ts';
import { toNumber } from './helpers.ts';
import { parseMoment } from './parseMoment.ts';

const FOR_DATES = new Map<string, string>([
  [MESSAGES.less, MESSAGES.before],
  [MESSAGES.greater, MESSAGES.after],
  [MESSAGES.atMost, MESSAGES.notAfter],
  [MESSAGES.atLeast, MESSAGES.notBefore],
]);

/** Below, at or above zero; NaN for values that have no order, so that every comparison fails. */
function compare(value: unknown, limit: unknown): number {
  const [left, right] =
    limit instanceof Date
      ? [(value instanceof Date ? value : toDay(value))?.getTime(), limit.getTime()]
      : typeof limit === 'string' && typeof value === 'string' && toNumber(limit) === undefined
        ? [value, limit]
        : [toNumber(value), toNumber(limit)];
  if (left === undefined || right === undefined || Number.isNaN(left)) {
    return Number.NaN;
  }
  return left < right ? -1 : Number(left > right);
}

function toDay(value: unknown): Date | undefined {
  return typeof value === 'string' && /^\d{4}-/.test(value) ? parseMoment(value) : undefined;
}

function isEqual(value: unknown, other: unknown): boolean {
  if (typeof value === 'string' && typeof other === 'string') {
    return value === other;
  }
  const isData = Array.isArray(value) || isPlainObject(value);
  return value === other || compare(value, other) === 0 || (isData && isDeepStrictEqual(value, other));
}

/** What to compare with: the option, or the property at `path`. Beside a date, text is read as one. */
function limitOf(value: unknown, given: unknown, path: string | undefined, { object }: ValidationContext): unknown {
  if (path !== undefined && object === undefined) {
    throw new ValidatorError('invalid_constraint', `"${path}" cannot be read, since the value belongs to no object.`);
  }
  const limit = path === undefined ? given : readPath(object, path);
  const isMoment = typeof limit === 'string' && (value instanceof Date || (path === undefined && toDay(value)));
  return (isMoment && parseMoment(limit)) || limit;
}

function wording(message: string, limit: unknown): string {
  return limit instanceof Date ? (FOR_DATES.get(message) ?? message) : message;
}

type Test = (value: unknown, limit: unknown) => boolean;
type Comparison = ReturnType<
  typeof defineBuiltIn<{ value: 'any'; propertyPath: 'string' }, { message: string }, 'value'>
>;

function comparison(name: string, code: string, message: string, passes: Test, isOrder = false): Comparison {
  return defineBuiltIn({
    name,
    options: { value: 'any', propertyPath: 'string' },
    defaultOption: 'value',
    messages: { message },
    verify: ({ value, propertyPath }) =>
      (value === undefined) === (propertyPath === undefined) && 'give either "value" or "propertyPath".',
    validate(value, options, context) {
      const limit = limitOf(value, options.value, options.propertyPath, context);
      if (!isAbsent(value) && !(isOrder && isAbsent(limit)) && !passes(value, limit)) {
        // The other property may be a password, so a built-in message names it and does not show it.
        const hides = options.propertyPath !== undefined && typeof limit === 'string' && options.message === message;
        const shown = hides && !isOrder ? options.propertyPath : formatValue(limit);
        const parameters = { compared_value: shown, limit: shown, compared_value_path: options.propertyPath };
        context.addViolation(wording(options.message, limit), { code, parameters });
      }
    },
  });
}

function order(name: string, code: string, message: string, passes: (sign: number) => boolean): Comparison {
  return comparison(name, code, message, (value, limit) => passes(compare(value, limit)), true);
}

type Sign = ReturnType<typeof defineBuiltIn<Record<never, never>, { message: string }>>;

function sign(name: string, code: string, message: string, passes: (sign: number) => boolean): Sign {
  return defineBuiltIn({
    name,
    messages: { message },
    validate(value, options, context) {
      if (!isAbsent(value) && !passes(compare(value, 0))) {
        context.addViolation(options.message, { code, parameters: { compared_value: 0, limit: 0 } });
      }
    },
  });
}

function isMultiple(value: unknown, divisor: unknown): boolean {
  const [left, right] = [toNumber(value), toNumber(divisor)];
  if (left === undefined || !right) {
    return false;
  }
  if ([left, right].every((item) => typeof item === 'bigint' || Number.isInteger(item))) {
    return BigInt(left) % BigInt(right) === 0n;
  }
  // 0.3 / 0.1 is not quite 3.
  const quotient = Number(left) / Number(right);
  return Math.abs(quotient - Math.round(quotient)) <= 4 * Number.EPSILON * Math.abs(quotient);
}

const Range = defineBuiltIn({
  name: 'Range',
  options: { min: 'any', max: 'any', minPropertyPath: 'string', maxPropertyPath: 'string' },
  messages: {
    minMessage: MESSAGES.atLeast,
    maxMessage: MESSAGES.atMost,
    notInRangeMessage: MESSAGES.between,
    invalidMessage: MESSAGES.number,
    invalidDateTimeMessage: MESSAGES.date,
  },
  verify({ min, max, minPropertyPath, maxPropertyPath }) {
    const isLimit = (limit: unknown): boolean =>
      isAbsent(limit) ||
      limit instanceof Date ||
      toNumber(limit) !== undefined ||
      !!parseMoment(formatValue(limit).slice(1, -1));
    if (isAbsent(min ?? max ?? minPropertyPath ?? maxPropertyPath)) {
      return 'give "min", "max" or the property path of one.';
    }
    return isLimit(min) && isLimit(max)
      ? compare(min, max) > 0 && toNumber(min) !== undefined && '"min" is more than "max".'
      : 'a limit must be a number, an ISO date, or a moment such as "today" or "-18 years".';
  },
  validate(value, options, context) {
    const [min, max] = [
      limitOf(value, options.min, options.minPropertyPath, context),
      limitOf(value, options.max, options.maxPropertyPath, context),
    ].map((limit) => (typeof limit === 'string' ? (toNumber(limit) ?? parseMoment(limit)) : (limit ?? undefined)));
    const [below, above] = [min, max].map((limit) => (limit === undefined ? 0 : compare(value, limit))) as [
      number,
      number,
    ];
    if (isAbsent(value) || (below >= 0 && above <= 0)) {
      return;
    }
    const limit = below < 0 ? min : max;
    const parameters = { min: formatValue(min), max: formatValue(max), limit: formatValue(limit) };
    if (Number.isNaN(below + above)) {
      const message = (min ?? max) instanceof Date ? options.invalidDateTimeMessage : options.invalidMessage;
      context.addViolation(message, { code: 'invalid_type' });
    } else if (min !== undefined && max !== undefined) {
      context.addViolation(options.notInRangeMessage, { code: 'not_in_range', parameters });
    } else {
      const [message, code] = below < 0 ? [options.minMessage, 'too_low'] : [options.maxMessage, 'too_high'];
      context.addViolation(wording(message, limit), { code, parameters });
    }
  },
});

const isIdentical: Test = (value, other) => value === other || (value instanceof Date && compare(value, other) === 0);

export const COMPARISONS = {
  Range,
  EqualTo: comparison('EqualTo', 'not_equal', MESSAGES.equal, isEqual),
  NotEqualTo: comparison('NotEqualTo', 'is_equal', MESSAGES.notEqual, (value, other) => !isEqual(value, other)),
  IdenticalTo: comparison('IdenticalTo', 'not_identical', MESSAGES.equal, isIdentical),
  NotIdenticalTo: comparison('NotIdenticalTo', 'is_identical', MESSAGES.notEqual, (...pair) => !isIdentical(...pair)),
  DivisibleBy: comparison('DivisibleBy', 'not_divisible', MESSAGES.multiple, isMultiple, true),
  LessThan: order('LessThan', 'too_high', MESSAGES.less, (result) => result < 0),
  LessThanOrEqual: order('LessThanOrEqual', 'too_high', MESSAGES.atMost, (result) => result <= 0),
  GreaterThan: order('GreaterThan', 'too_low', MESSAGES.greater, (result) => result > 0),
  GreaterThanOrEqual: order('GreaterThanOrEqual', 'too_low', MESSAGES.atLeast, (result) => result >= 0),
  Positive: sign('Positive', 'too_low', MESSAGES.greater, (result) => result > 0),
  PositiveOrZero: sign('PositiveOrZero', 'too_low', MESSAGES.atLeast, (result) => result >= 0),
  Negative: sign('Negative', 'too_high', MESSAGES.less, (result) => result < 0),
  NegativeOrZero: sign('NegativeOrZero', 'too_high', MESSAGES.atMost, (result) => result <= 0),
};
