import { didYouMean, isPlainObject } from '../../support/index.ts';
import type { Constraints, ValidationContext } from '../Constraint.ts';
import { formatValue } from '../values.ts';

interface OptionTypes {
  string: string;
  strings: string | readonly string[];
  number: number;
  boolean: boolean;
  list: readonly unknown[];
  map: Readonly<Record<string, unknown>>;
  any: unknown;
  /** A function, or in YAML the name of one. */
  callback: string | ((value: never, ...more: never[]) => unknown);
  check: string | ((value: never, context: ValidationContext, payload: unknown) => unknown);
  constraints: Constraints;
  fields: Readonly<Record<string, Constraints | null>>;
}

/** The type of an option, or the list of its values. */
export type OptionKind = keyof OptionTypes | ReadonlyArray<string | number>;
export type OptionKinds = Readonly<Record<string, OptionKind>>;

export type OptionValues<Kinds extends OptionKinds> = {
  readonly [Name in keyof Kinds]?: Kinds[Name] extends keyof OptionTypes
    ? OptionTypes[Kinds[Name]]
    : Kinds[Name][number];
};

const isText = (value: unknown): boolean => typeof value === 'string';
const isCallback = (value: unknown): boolean => isText(value) || typeof value === 'function';
const areConstraints = (value: unknown): boolean => [value].flat().every((item) => typeof item === 'function');

const CHECKS: Record<keyof OptionTypes, [expected: string, test: (value: unknown) => boolean]> = {
  string: ['text', isText],
  strings: ['text or a list of texts', (value) => [value].flat().every(isText)],
  number: ['a number', (value) => typeof value === 'number' && !Number.isNaN(value)],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  list: ['a list', Array.isArray],
  map: ['a map', isPlainObject],
  any: ['anything', () => true],
  callback: ['a function or its name', isCallback],
  check: ['a function or its name', isCallback],
  constraints: ['a list of constraints', areConstraints],
  fields: [
    'a map of lists of constraints',
    (value) => isPlainObject(value) && Object.values(value).every((field) => areConstraints(field ?? [])),
  ],
};

/** What is wrong with an option, if anything. */
export function findOptionProblem(kinds: OptionKinds, name: string, value: unknown): string | undefined {
  const names = Object.keys(kinds);
  const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
  if (kind === undefined) {
    return `there is no option "${name}".${didYouMean(name, names) || ` It has: ${names.join(', ')}.`}`;
  }
  const [expected, test] =
    typeof kind === 'string'
      ? CHECKS[kind]
      : [`one of ${kind.join(', ')}`, (given: unknown) => kind.some((allowed) => allowed === given)];
  return test(value) ? undefined : `"${name}" must be ${expected}, not ${formatValue(value)}.`;
}
