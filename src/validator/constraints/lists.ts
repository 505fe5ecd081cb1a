import { isPlainObject } from '../../support/index.ts';
import type { ValidationContext } from '../Constraint.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { toConstraints } from '../definition/toConstraints.ts';
import { MESSAGES } from '../messages.ts';
import { formatValue, isAbsent, isObject, itemsOf, readPath } from '../values.ts';
import { resolveCallback } from './callbacks.ts';
import { addTypeViolation, checkBounds, normalize, verifyBounds, verifyNormalizer } from './helpers.ts';

/** The items to check; undefined when there is no value, or one without items, which is then reported. */
function listOf(value: unknown, context: ValidationContext): ReturnType<typeof itemsOf> {
  return isAbsent(value) ? undefined : (itemsOf(value) ?? addTypeViolation(context, 'array'));
}

const COUNT_MESSAGES = { minMessage: MESSAGES.tooFew, maxMessage: MESSAGES.tooMany, exactMessage: MESSAGES.exactCount };

export const Choice = defineBuiltIn({
  name: 'Choice',
  options: {
    choices: 'list',
    callback: 'callback',
    multiple: 'boolean',
    min: 'number',
    max: 'number',
    match: 'boolean',
  },
  defaultOption: 'choices',
  messages: { message: MESSAGES.choice, multipleMessage: MESSAGES.choice, ...COUNT_MESSAGES },
  verify: ({ choices, callback, multiple, min, max }) =>
    (choices === undefined) === (callback === undefined)
      ? 'give either "choices" or "callback".'
      : !multiple && (min ?? max) !== undefined && '"min" and "max" need "multiple".',
  async validate(value, options, context) {
    const { callback, multiple, match = true } = options;
    const items = multiple ? listOf(value, context)?.map(([, item]) => item) : isAbsent(value) ? undefined : [value];
    if (items === undefined) {
      return;
    }
    const choices = options.choices ?? [...((await resolveCallback(callback!, context.object)()) as Iterable<unknown>)];
    const wrong = items.findIndex((item) => choices.includes(item) !== match);
    if (wrong !== -1) {
      const parameters = { choices: choices.map(formatValue).join(', '), value: formatValue(items[wrong]) };
      context.addViolation(multiple ? options.multipleMessage : options.message, {
        code: 'no_such_choice',
        parameters,
      });
    } else if (multiple) {
      checkBounds(items.length, options, ['too_few', 'too_many'], context);
    }
  },
});

export const Count = defineBuiltIn({
  name: 'Count',
  options: { min: 'number', max: 'number', exactly: 'number', divisibleBy: 'number' },
  defaultOption: 'exactly',
  messages: { ...COUNT_MESSAGES, divisibleByMessage: MESSAGES.countMultiple },
  verify: (options) => options.divisibleBy === undefined && verifyBounds(options),
  validate(value, options, context) {
    const count = listOf(value, context)?.length;
    if (count !== undefined) {
      checkBounds(count, options, ['too_few', 'too_many'], context);
    }
    if (count && options.divisibleBy && count % options.divisibleBy !== 0) {
      const parameters = { compared_value: options.divisibleBy };
      context.addViolation(options.divisibleByMessage, { code: 'not_divisible', parameters });
    }
  },
});

/** Text that is the same for equal data. Other objects are equal only to themselves. */
function keyOf(value: unknown, identities: Map<object, number>): string {
  if (Array.isArray(value) || isPlainObject(value)) {
    const fields = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${keyOf(item, identities)}`);
    return `{${fields.sort().join()}}`;
  }
  if (isObject(value) && !(value instanceof Date)) {
    identities.set(value, identities.get(value) ?? identities.size);
    return `#${identities.get(value)}`;
  }
  return `${typeof value}${typeof value === 'bigint' ? value : JSON.stringify(value)}`;
}

export const Unique = defineBuiltIn({
  name: 'Unique',
  options: { fields: 'strings', normalizer: 'callback' },
  messages: { message: MESSAGES.repeated },
  verify: verifyNormalizer,
  validate(value, { fields, normalizer, message }, context) {
    const identities = new Map<object, number>();
    const keys = (listOf(value, context) ?? []).map(([, given]) => {
      const trimmed =
        typeof given === 'string' && typeof normalizer === 'string' ? normalize(given, normalizer) : given;
      const item = typeof normalizer === 'function' ? normalizer(given as never) : trimmed;
      return keyOf(fields === undefined ? item : [fields].flat().map((field) => readPath(item, field)), identities);
    });
    if (new Set(keys).size < keys.length) {
      context.addViolation(message, { code: 'is_not_unique' });
    }
  },
});

export const All = defineBuiltIn({
  name: 'All',
  options: { constraints: 'constraints' },
  defaultOption: 'constraints',
  required: ['constraints'],
  async validate(value, { constraints }, context) {
    for (const [key, item] of listOf(value, context) ?? []) {
      await context.validate(item, constraints!, [key]);
    }
  },
});

export const Collection = defineBuiltIn({
  name: 'Collection',
  options: { fields: 'fields', allowExtraFields: 'boolean', allowMissingFields: 'boolean' },
  defaultOption: 'fields',
  required: ['fields'],
  messages: { extraFieldsMessage: MESSAGES.extraField, missingFieldsMessage: MESSAGES.missingField },
  async validate(value, options, context) {
    const items = listOf(value, context);
    if (items === undefined) {
      return;
    }
    const given = new Map(items.map(([key, item]) => [String(key), item]));
    const report = (message: string, code: string, field: string): void =>
      context.addViolation(message, { code, path: [field], parameters: { field }, invalidValue: given.get(field) });
    for (const [field, constraints] of Object.entries(options.fields!)) {
      if (given.get(field) !== undefined) {
        await context.validate(given.get(field), constraints ?? [], [field]);
      } else if (!options.allowMissingFields && !toConstraints(constraints ?? []).some(isOptional)) {
        report(options.missingFieldsMessage, 'missing_field', field);
      }
    }
    for (const field of options.allowExtraFields ? [] : given.keys()) {
      if (!Object.hasOwn(options.fields!, field)) {
        report(options.extraFieldsMessage, 'no_such_field', field);
      }
    }
  },
});

function isOptional({ name }: { name: string }): boolean {
  return name === 'Optional' || name === 'IsOptional';
}
