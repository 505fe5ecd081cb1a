import type { ChangePlan } from '../../dql/index.ts';
import type { OrmContext } from '../OrmContext.ts';
import { QueryCache } from './cache/QueryCache.ts';
import { ResultCache } from './cache/ResultCache.ts';
import type { QueryOptions } from './QueryOptions.ts';

/** Runs an UPDATE or a DELETE by calling `run`, and may act before and after it. */
export type ChangeInterceptor = (plan: ChangePlan, run: () => Promise<number>) => Promise<number>;

/** What all queries of one entity manager share. */
export class QueryServices {
  private static readonly all = new WeakMap<OrmContext, QueryServices>();
  readonly options: QueryOptions;
  readonly queryCache: QueryCache;
  readonly resultCache: ResultCache;
  interceptChange: ChangeInterceptor = (_plan, run) => run();

  private constructor(context: OrmContext) {
    this.options = context.options.dql ?? {};
    this.queryCache = new QueryCache(context, this.options);
    this.resultCache = new ResultCache(context.options.name ?? 'default', this.options.resultCache);
  }

  static of(context: OrmContext): QueryServices {
    let services = this.all.get(context);
    if (services === undefined) {
      services = new QueryServices(context);
      this.all.set(context, services);
    }
    return services;
  }
}
