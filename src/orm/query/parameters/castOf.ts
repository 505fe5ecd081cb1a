import type { Counterpart } from '../../../dql/index.ts';
import { widthOf } from './toDatabaseValues.ts';

const NUMERIC_TYPES = new Set(['smallint', 'integer', 'bigint', 'decimal', 'float']);
const PLAIN_NUMERAL = /^-?\d{1,35}(?:\.(\d{1,30}))?$/;

function columnTypeOf(counterpart: Counterpart | undefined): string | undefined {
  if (counterpart?.kind === 'entity') {
    return counterpart.shapes[0]!.type;
  }
  return counterpart?.kind === 'column' ? counterpart.shape.type : undefined;
}

/** PostgreSQL gives a parameter the type of what it meets. This is the cast for when that is none, or too narrow. */
export function castOf(given: unknown, bound: unknown, counterpart: Counterpart | undefined): string {
  const type = columnTypeOf(counterpart);
  if (given instanceof Date) {
    const hasTime = String(bound).includes(' ');
    return hasTime && (type === undefined || type === 'date' || type === 'date_immutable') ? '::timestamp' : '';
  }
  if (widthOf(counterpart) > 1 || (type !== undefined && !NUMERIC_TYPES.has(type))) {
    return '';
  }
  if (typeof bound === 'number') {
    return bound === (bound | 0) ? '::integer' : Number.isSafeInteger(bound) ? '::bigint' : '::numeric';
  }
  if (typeof given === 'bigint') {
    return '::bigint';
  }
  if (typeof bound === 'boolean') {
    return '::boolean';
  }
  return counterpart?.kind === 'untyped' ? '::text' : '';
}

/**
 * MySQL takes a parameter for a float in a calculation, in a list of tuples and in a list or a range of decimals. This is
 * the type that keeps its digits there, for the value of one column of the counterpart.
 */
export function exactTypeOf(bound: unknown, counterpart: Counterpart | undefined, part: number): string | undefined {
  const isAtRisk =
    counterpart?.kind === 'entity'
      ? counterpart.shapes.length > 1 && ['bigint', 'decimal'].includes(counterpart.shapes[part]!.type)
      : counterpart?.kind === 'column'
        ? counterpart.shape.type === 'decimal' && (counterpart.shape.precision ?? 0) > 15
        : counterpart?.kind === 'exact';
  const match = isAtRisk ? PLAIN_NUMERAL.exec(String(bound)) : null;
  return match === null ? undefined : `DECIMAL(65, ${match[1]?.length ?? 0})`;
}
