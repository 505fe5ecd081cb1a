import { QueryError } from '../../../dql/index.ts';
import { describeValue } from '../../OrmError.ts';
import { Junction, type Predicate } from './Junction.ts';

/** A string is DQL, such as `p.title` or `:title`. For text, use a parameter or `literal()`. */
export type Operand = string | number | boolean | bigint;
/** The DQL of a subselect, or its builder. */
export type Subselect = string | { readonly dql: string };

function literal(value: Operand): string {
  if (typeof value === 'string') {
    return `'${value.replaceAll("'", "''")}'`;
  }
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) {
    return String(value);
  }
  throw new QueryError('invalid_query', `DQL has no literal for ${describeValue(value)}. Pass it as a parameter.`);
}

export function operand(value: Operand): string {
  return typeof value === 'string' ? value : literal(value);
}

const dqlOf = (select: Subselect): string => (typeof select === 'string' ? select : select.dql);
const call = (name: string, ...values: Array<Operand | undefined>): string =>
  `${name}(${values.flatMap((value) => (value === undefined ? [] : operand(value))).join(', ')})`;
const infix = (left: Operand, operator: string, right: Operand): string =>
  `${operand(left)} ${operator} ${operand(right)}`;
const math = (left: Operand, operator: string, right: Operand): string => `(${infix(left, operator, right)})`;

function among(value: string, operator: 'IN' | 'NOT IN', list: Subselect | readonly Operand[]): string {
  if (!Array.isArray(list)) {
    return `${value} ${operator} (${dqlOf(list as Subselect)})`;
  }
  return list.length === 0
    ? `1 = ${Number(operator === 'NOT IN')}`
    : `${value} ${operator} (${list.map(literal).join(', ')})`;
}

/** Writes pieces of DQL. */
export const expr = {
  andX: (...parts: Predicate[]): Junction => new Junction('AND', parts),
  orX: (...parts: Predicate[]): Junction => new Junction('OR', parts),
  not: (condition: Predicate): string => `NOT (${String(condition)})`,

  eq: (left: Operand, right: Operand): string => infix(left, '=', right),
  neq: (left: Operand, right: Operand): string => infix(left, '<>', right),
  lt: (left: Operand, right: Operand): string => infix(left, '<', right),
  lte: (left: Operand, right: Operand): string => infix(left, '<=', right),
  gt: (left: Operand, right: Operand): string => infix(left, '>', right),
  gte: (left: Operand, right: Operand): string => infix(left, '>=', right),
  between: (value: Operand, low: Operand, high: Operand): string => infix(value, 'BETWEEN', infix(low, 'AND', high)),
  like: (value: string, pattern: string): string => infix(value, 'LIKE', pattern),
  notLike: (value: string, pattern: string): string => infix(value, 'NOT LIKE', pattern),
  /** The list is a parameter, a subselect, or an array whose items become literals. */
  in: (value: string, list: Subselect | readonly Operand[]): string => among(value, 'IN', list),
  notIn: (value: string, list: Subselect | readonly Operand[]): string => among(value, 'NOT IN', list),
  isNull: (value: string): string => `${value} IS NULL`,
  isNotNull: (value: string): string => `${value} IS NOT NULL`,
  isMemberOf: (member: string, collection: string): string => infix(member, 'MEMBER OF', collection),
  isInstanceOf: (alias: string, type: string): string => infix(alias, 'INSTANCE OF', type),

  exists: (select: Subselect): string => call('EXISTS', dqlOf(select)),
  all: (select: Subselect): string => call('ALL', dqlOf(select)),
  any: (select: Subselect): string => call('ANY', dqlOf(select)),
  some: (select: Subselect): string => call('SOME', dqlOf(select)),

  sum: (left: Operand, right: Operand): string => math(left, '+', right),
  diff: (left: Operand, right: Operand): string => math(left, '-', right),
  prod: (left: Operand, right: Operand): string => math(left, '*', right),
  quot: (left: Operand, right: Operand): string => math(left, '/', right),
  mod: (left: Operand, right: Operand): string => call('MOD', left, right),
  abs: (value: Operand): string => call('ABS', value),
  sqrt: (value: Operand): string => call('SQRT', value),

  count: (value: string): string => call('COUNT', value),
  countDistinct: (value: string): string => call('COUNT', `DISTINCT ${value}`),
  avg: (value: string): string => call('AVG', value),
  min: (value: string): string => call('MIN', value),
  max: (value: string): string => call('MAX', value),

  concat: (...parts: string[]): string => call('CONCAT', ...parts),
  substring: (text: string, start: Operand, length?: Operand): string => call('SUBSTRING', text, start, length),
  lower: (text: string): string => call('LOWER', text),
  upper: (text: string): string => call('UPPER', text),
  length: (text: string): string => call('LENGTH', text),
  trim: (text: string): string => call('TRIM', text),

  asc: (value: string): string => `${value} ASC`,
  desc: (value: string): string => `${value} DESC`,
  /** A value as DQL writes it, with a string in quotes. */
  literal,
};

export type Expr = typeof expr;
