import { elementsOf } from '../AbstractQuery.ts';
import type { QueryBuilder } from '../builder/QueryBuilder.ts';
import type { Query } from '../Query.ts';
import type { HydrationMode } from '../results/ResultReader.ts';

/** A query, or a builder of one. */
export type Pageable<T> = Query<T> | QueryBuilder<T>;

export interface PaginatorOptions {
  /** With false, the limit counts rows as it does without a paginator, which saves a statement. */
  readonly fetchJoinCollection?: boolean;
  /** The default is `object`. */
  readonly mode?: HydrationMode;
}

/** Applies a query's first result and limit to its root entities, however many rows each of them has. */
export class Paginator<T = unknown> implements AsyncIterable<T> {
  readonly query: Query<T>;
  private readonly fetchJoinCollection: boolean;
  private readonly mode: HydrationMode;

  constructor(query: Pageable<T>, options: PaginatorOptions | boolean = {}) {
    const settings = typeof options === 'boolean' ? { fetchJoinCollection: options } : options;
    this.query = 'getQuery' in query ? query.getQuery() : query;
    this.fetchJoinCollection = settings.fetchJoinCollection ?? true;
    this.mode = settings.mode ?? 'object';
  }

  /** How many root entities the query finds without its limit; rows, when it selects no entity. */
  async count(): Promise<number> {
    this.query.entityManager.context.assertOpen();
    const { plan, binder } = await this.query.select();
    const { count, countRows } = plan.pages();
    const rows = await this.query.rowsOf(binder.bind(plan.isGrouped && !this.fetchJoinCollection ? countRows : count));
    return Number(rows[0]![0]);
  }

  /** The results of the page. Entities that the query's order ranks alike come by id. */
  getResult(): Promise<T[]> {
    return this.slice(this.query.firstResult, this.query.maxResults);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    yield* await this.getResult();
  }

  /** @internal */
  async slice(offset: number, limit: number | null): Promise<T[]> {
    const { query } = this;
    const { plan, reader, binder, lock } = await query.select();
    const { ordered, byIds } = plan.pages();
    const window = query.window(offset, limit);
    let statement = binder.bind(ordered, window + lock);
    if (byIds !== undefined && this.fetchJoinCollection && window !== '') {
      const ids = await query.rowsOf(binder.bind(byIds.ids, window));
      if (ids.length === 0) {
        return [];
      }
      statement = binder.bind(byIds.page, lock, ids);
    }
    return elementsOf(await query.run(this.mode, { rows: await query.rowsOf(statement), reader })) as T[];
  }
}
