import type { AssociationMetadata } from '../../../mapping/index.ts';
import { didYouMean } from '../../../support/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { OrmError } from '../../OrmError.ts';
import { compareNumbers, compareValues } from './compareValues.ts';
import type { Criteria } from './Criteria.ts';
import type { Comparison, CriteriaExpression, OrderOperator } from './CriteriaExpression.ts';
import { completeOrder, MappedProperty } from './MappedProperty.ts';

/** The collection that the items are of. With it they compare as their columns do. */
export interface MappedItems {
  readonly context: OrmContext;
  readonly association: AssociationMetadata;
}

type Test = (item: unknown) => boolean;

/** How one property is compared. A key is the form of a value that `compare` takes. */
interface Accessor {
  read(item: unknown): unknown;
  keyOf(value: unknown): unknown;
  /** The key of a value in the criteria. */
  operand(value: unknown): unknown;
  compare(left: unknown, right: unknown): number;
}

const ORDER_TESTS: Record<OrderOperator, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const itself = (value: unknown): unknown => value;

function readPath(item: unknown, path: string, isMapped: boolean): unknown {
  let value = item;
  for (const segment of path.split('.')) {
    if (value === null || value === undefined) {
      return null;
    }
    if (!isMapped && !(segment in Object(value))) {
      const hint = didYouMean(segment, Object.keys(value));
      throw new OrmError('unknown_property', `An item of the collection has no property "${segment}".${hint}`);
    }
    value = (value as Record<string, unknown>)[segment];
  }
  return value ?? null;
}

/** Entities compare by id, and one that has none yet is equal only to itself. */
function compareEntities(property: MappedProperty, left: unknown, right: unknown): number {
  const [first, second] = left === right ? [[], []] : [property.idOf(left), property.idOf(right)];
  if (first === undefined || second === undefined || (property.association === undefined && left !== right)) {
    return NaN;
  }
  const compare = (value: unknown, index: number): number =>
    property.hasNumericKey(index) ? compareNumbers(value, second[index]) : compareValues(value, second[index]);
  return first.map(compare).find((order) => order !== 0) ?? 0;
}

function accessorOf(name: string, use: Comparison['operator'] | 'orderBy', mapped?: MappedItems): Accessor {
  const read = (item: unknown): unknown => readPath(item, name, mapped !== undefined);
  if (mapped === undefined) {
    return { read, keyOf: itself, operand: itself, compare: compareValues };
  }
  const { context, association } = mapped;
  const property = new MappedProperty(context, context.metadata.get(association.target), name, use);
  if (property.field === undefined) {
    const compare = (left: unknown, right: unknown): number => compareEntities(property, left, right);
    return { read, keyOf: itself, operand: (value) => property.operand(value), compare };
  }
  const keyOf = (value: unknown): unknown => property.toDatabase(value);
  return { read, keyOf, operand: keyOf, compare: property.kind === 'number' ? compareNumbers : compareValues };
}

function compileComparison(comparison: Comparison, { read, keyOf, operand, compare }: Accessor): Test {
  const whenSet =
    (test: Test): Test =>
    (item) => {
      const key = keyOf(read(item));
      return key !== null && test(key);
    };
  switch (comparison.operator) {
    case 'isNull':
      return (item) => keyOf(read(item)) === null;
    case 'in': {
      const operands = comparison.values.map(operand);
      return whenSet((key) => operands.some((other) => compare(key, other) === 0));
    }
    case 'memberOf': {
      const member = operand(comparison.value);
      return whenSet((items) => Array.from(items as Iterable<unknown>).some((item) => compare(item, member) === 0));
    }
    case 'contains':
    case 'startsWith':
    case 'endsWith': {
      const method = comparison.operator === 'contains' ? 'includes' : comparison.operator;
      return whenSet((key) => String(key)[method](comparison.text));
    }
    default: {
      const other = operand(comparison.value);
      return whenSet((key) => ORDER_TESTS[comparison.operator](compare(key, other)));
    }
  }
}

function compile(expression: CriteriaExpression, mapped: MappedItems | undefined): Test {
  if (expression.kind === 'comparison') {
    return compileComparison(expression, accessorOf(expression.field, expression.operator, mapped));
  }
  if (expression.kind === 'not') {
    const test = compile(expression.expression, mapped);
    return (item) => !test(item);
  }
  const tests = expression.expressions.map((part) => compile(part, mapped));
  return expression.kind === 'and'
    ? (item) => tests.every((test) => test(item))
    : (item) => tests.some((test) => test(item));
}

function sort<T>(items: T[], { orderings }: Criteria, mapped: MappedItems | undefined): T[] {
  const association = mapped?.association;
  const order = mapped
    ? completeOrder(orderings, mapped.context.metadata.get(association!.target), association)
    : orderings;
  const terms = Object.entries(order).map(([name, direction]) => ({
    ...accessorOf(name, 'orderBy', mapped),
    sign: direction === 'DESC' ? -1 : 1,
    // An entity that has no id yet will get the highest.
    nullRank: mapped?.context.metadata.get(association!.target).identifier.includes(name) ? 1 : -1,
  }));
  const rows = items.map((item) => ({ item, keys: terms.map(({ read, keyOf }) => keyOf(read(item))) }));
  rows.sort((left, right) => {
    for (const [index, { compare, sign, nullRank }] of terms.entries()) {
      const [first, second] = [left.keys[index], right.keys[index]];
      const nulls = Number(first === null) - Number(second === null);
      const result = first === null || second === null ? nulls * nullRank : compare(first, second);
      if (result) {
        return sign * result;
      }
    }
    return 0;
  });
  return rows.map(({ item }) => item);
}

/** The items that match, in the order and within the limits of the criteria. */
export function matchInMemory<T>(items: Iterable<T>, criteria: Criteria, mapped?: MappedItems): T[] {
  const { expression, firstResult, maxResults } = criteria;
  const matching = expression === undefined ? [...items] : [...items].filter(compile(expression, mapped));
  return sort(matching, criteria, mapped).slice(
    firstResult,
    maxResults === null ? undefined : firstResult + maxResults,
  );
}
