import type { Counterpart } from '../../../dql/index.ts';
import { widthOf } from './toDatabaseValues.ts';

const NUMERIC_TYPES = new Set(['smallint', 'integer', 'bigint', 'decimal', 'float']);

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
