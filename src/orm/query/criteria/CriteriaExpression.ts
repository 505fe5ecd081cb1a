import { OrmError } from '../../OrmError.ts';

export type OrderOperator = '<' | '<=' | '>' | '>=';
export type TextOperator = 'contains' | 'startsWith' | 'endsWith';

export type Comparison = { readonly kind: 'comparison'; readonly field: string } & (
  | { readonly operator: 'isNull' }
  | { readonly operator: 'in'; readonly values: readonly unknown[] }
  | { readonly operator: OrderOperator; readonly value: unknown }
  | { readonly operator: 'memberOf'; readonly value: unknown }
  | { readonly operator: TextOperator; readonly text: string }
);

/** A condition of `Criteria`. It is true or false, never unknown: only `isNull` is true of a null. */
export type CriteriaExpression =
  | Comparison
  | { readonly kind: 'not'; readonly expression: CriteriaExpression }
  | { readonly kind: 'and' | 'or'; readonly expressions: readonly CriteriaExpression[] };

function defined<T>(field: string, value: T): T {
  if (value === undefined) {
    throw new OrmError('invalid_criteria', `The value for "${field}" is undefined. To look for no value, pass null.`);
  }
  return value;
}

const not = (expression: CriteriaExpression): CriteriaExpression => ({ kind: 'not', expression });
const andX = (...expressions: CriteriaExpression[]): CriteriaExpression => ({ kind: 'and', expressions });
const orX = (...expressions: CriteriaExpression[]): CriteriaExpression => ({ kind: 'or', expressions });
const isNull = (field: string): CriteriaExpression => ({ kind: 'comparison', field, operator: 'isNull' });

function among(field: string, list: Iterable<unknown>): CriteriaExpression {
  if (typeof list !== 'object' || list === null || !(Symbol.iterator in list)) {
    throw new OrmError('invalid_criteria', `in() and notIn() take a list of values for "${field}".`);
  }
  const all = Array.from(list, (value) => defined(field, value));
  const values = all.filter((value) => value !== null);
  const comparison: Comparison = { kind: 'comparison', field, operator: 'in', values };
  return values.length === all.length ? comparison : orX(comparison, isNull(field));
}

function compare(operator: OrderOperator | 'memberOf'): (field: string, value: unknown) => CriteriaExpression {
  return (field, value) => (defined(field, value) === null ? orX() : { kind: 'comparison', field, operator, value });
}

function search(operator: TextOperator): (field: string, text: string) => CriteriaExpression {
  return (field, text) => {
    if (typeof text !== 'string') {
      throw new OrmError('invalid_criteria', `${operator}() takes a string to look for in "${field}".`);
    }
    return { kind: 'comparison', field, operator, text };
  };
}

/** Makes the conditions of `Criteria`. A value is always a value, and never DQL. */
export const criteriaExpr = {
  andX,
  orX,
  not,
  eq: (field: string, value: unknown): CriteriaExpression => (value === null ? isNull(field) : among(field, [value])),
  /** Also true where the field is null. */
  neq: (field: string, value: unknown): CriteriaExpression => not(criteriaExpr.eq(field, value)),
  lt: compare('<'),
  lte: compare('<='),
  gt: compare('>'),
  gte: compare('>='),
  in: among,
  notIn: (field: string, values: Iterable<unknown>): CriteriaExpression => not(among(field, values)),
  isNull,
  isNotNull: (field: string): CriteriaExpression => not(isNull(field)),
  /** Case counts, and no character is a wildcard. */
  contains: search('contains'),
  startsWith: search('startsWith'),
  endsWith: search('endsWith'),
  /** Whether the collection in the field holds the value. */
  memberOf: compare('memberOf'),
};
