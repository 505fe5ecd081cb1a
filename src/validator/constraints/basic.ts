import { didYouMean, isPlainObject } from '../../support/index.ts';
import { classValidator } from '../class-validator/library.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { MESSAGES } from '../messages.ts';
import { isAbsent, isList, isObject, itemsOf } from '../values.ts';
import { normalize, toNumber, verifyNormalizer } from './helpers.ts';

export const NotBlank = defineBuiltIn({
  name: 'NotBlank',
  options: { allowNull: 'boolean', normalizer: 'callback' },
  messages: { message: MESSAGES.blank },
  verify: verifyNormalizer,
  validate(given, { allowNull, normalizer, message }, context) {
    const value = typeof given === 'string' ? normalize(given, normalizer) : given;
    if (isAbsent(value) ? !allowNull : value === '' || value === false || itemsOf(value)?.length === 0) {
      context.addViolation(message, { code: 'is_blank' });
    }
  },
});

type Simple = ReturnType<typeof defineBuiltIn<Record<never, never>, { message: string }>>;

function simple(name: string, code: string, message: string, passes: (value: unknown) => boolean): Simple {
  return defineBuiltIn({
    name,
    messages: { message },
    validate: (value, options, context) =>
      passes(value) ? undefined : context.addViolation(options.message, { code }),
  });
}

const absentOr = (allowed: unknown[]) => (value: unknown) => isAbsent(value) || allowed.includes(value);

export const Blank = simple('Blank', 'not_blank', MESSAGES.notBlank, absentOr(['']));
export const NotNull = simple('NotNull', 'is_null', MESSAGES.missing, (value) => !isAbsent(value));
export const IsNull = simple('IsNull', 'not_null', MESSAGES.notBlank, isAbsent);
export const IsTrue = simple('IsTrue', 'not_true', MESSAGES.notTrue, absentOr([true, 1, '1']));
export const IsFalse = simple('IsFalse', 'not_false', MESSAGES.notFalse, absentOr([false, 0, '0']));

type Test = (value: unknown) => boolean;

const text = (pattern: RegExp) => (value: unknown) => typeof value === 'string' && pattern.test(value);
const TYPES = new Map<string, Test>(
  Object.entries<Test>({
    string: (value) => typeof value === 'string',
    'int integer long': (value) => Number.isInteger(value) || typeof value === 'bigint',
    'number float double': Number.isFinite,
    bigint: (value) => typeof value === 'bigint',
    numeric: (value) => toNumber(value) !== undefined,
    'bool boolean': (value) => typeof value === 'boolean',
    scalar: (value) => !isObject(value) && typeof value !== 'function',
    'array list': Array.isArray,
    'iterable countable': (value) => isList(value) || isPlainObject(value),
    object: (value) => isObject(value) && !Array.isArray(value),
    'function callable': (value) => typeof value === 'function',
    'Date DateTime DateTimeInterface DateTimeImmutable': (value) => classValidator().isDate(value),
    alpha: text(/^[a-z]+$/i),
    alnum: text(/^[a-z\d]+$/i),
    digit: text(/^\d+$/),
    xdigit: text(/^[a-f\d]+$/i),
    lower: text(/^[a-z]+$/),
    upper: text(/^[A-Z]+$/),
  }).flatMap(([names, test]) => names.split(' ').map((name) => [name, test] as const)),
);

export const Type = defineBuiltIn({
  name: 'Type',
  options: { type: 'any' },
  defaultOption: 'type',
  required: ['type'],
  messages: { message: MESSAGES.type },
  verify({ type }) {
    const names = [type].flat().filter((item) => typeof item !== 'function');
    const unknown = names.map(String).find((name) => !TYPES.has(name));
    const hint = unknown && (didYouMean(unknown, TYPES.keys()) || ` Use a class or: ${[...TYPES.keys()].join(', ')}.`);
    return hint && `there is no type "${unknown}".${hint}`;
  },
  validate(value, { type, message }, context) {
    const types = [type].flat();
    const fits = (item: unknown): boolean =>
      typeof item === 'function' ? value instanceof item : TYPES.get(item as string)!(value);
    if (!isAbsent(value) && !types.some(fits)) {
      const names = types.map((item) => (typeof item === 'function' ? item.name : item));
      context.addViolation(message, { code: 'invalid_type', parameters: { type: names.join('|') } });
    }
  },
});
