import { QueryError } from '../../dql/index.ts';

export type Direction = 'ASC' | 'DESC' | 'asc' | 'desc';

/** A direction often comes from a request, so it is checked at run time too. */
export function checkDirection(direction: Direction): 'ASC' | 'DESC' {
  const upper = String(direction).toUpperCase();
  if (upper !== 'ASC' && upper !== 'DESC') {
    throw new QueryError(
      'invalid_query',
      `The direction of an order is ASC or DESC, not "${String(direction).slice(0, 40)}".`,
    );
  }
  return upper;
}
