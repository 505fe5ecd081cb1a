import { QueryError } from '../../../dql/index.ts';
import { describeValue } from '../../OrmError.ts';
import { checkCount } from '../parameters/Parameters.ts';
import { Page } from './Page.ts';
import { type Pageable, Paginator, type PaginatorOptions } from './Paginator.ts';

/** Loads one page, counted from 1, of a query's root entities. A page that does not exist is empty. */
export async function paginate<T>(
  query: Pageable<T>,
  page = 1,
  limit = 10,
  { mode = 'object' }: Pick<PaginatorOptions, 'mode'> = {},
): Promise<Page<T>> {
  checkCount(limit, 'The size of a page', 1);
  if (typeof page !== 'number') {
    throw new QueryError('invalid_query', `The page must be a number, and is ${describeValue(page)}.`);
  }
  const paginator = new Paginator(query, { mode });
  if (paginator.query.firstResult > 0 || paginator.query.maxResults !== null) {
    throw new QueryError(
      'invalid_query',
      'paginate() sets the first result and the limit. Pass the size of a page to it.',
    );
  }
  const total = await paginator.count();
  const offset = (page - 1) * limit;
  const hasItems = Number.isInteger(page) && offset >= 0 && offset < total;
  return new Page(hasItems ? await paginator.slice(offset, limit) : [], page, limit, total);
}
