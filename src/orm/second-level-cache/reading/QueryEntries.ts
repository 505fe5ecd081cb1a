import { QueryError } from '../../../dql/index.ts';
import type { MaybePromise } from '../../../support/index.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { OrmContext } from '../../OrmContext.ts';
import type { PreparedQuery } from '../../query/cache/QueryCache.ts';
import type { Statement } from '../../query/parameters/Binder.ts';
import type { CachedEntity } from '../model/CachedEntity.ts';
import type { CachedModels } from '../model/CachedModels.ts';
import { CacheMode, type QueryCaching } from '../QueryCaching.ts';
import { digest } from '../store/keys.ts';
import type { Regions } from '../store/Regions.ts';
import { EVERYTHING, QUERIES } from '../store/Stamp.ts';
import { seesSharedState, View } from './View.ts';

/** Reads and stores the rows of cacheable queries. They last until a table that they come from is written to. */
export class QueryEntries {
  constructor(
    private readonly context: OrmContext,
    private readonly models: CachedModels,
    private readonly regions: Regions,
  ) {}

  async load(query: PreparedQuery, { sql, parameters }: Statement, caching: QueryCaching): Promise<Row[]> {
    const { context } = this;
    const fetch = (): MaybePromise<Row[]> => context.connection.query(sql, parameters);
    const entities = query.entities.map((name) => this.cachedEntity(name, query));
    const variants = entities.map(({ root }) => View.of(context, root, context.filters)?.variant);
    if (variants.includes(undefined)) {
      return fetch();
    }
    const { mode, lifetime } = caching;
    const region = this.regions.get(caching.region);
    const address = {
      key: `query:${digest([this.models.database, region.name, lifetime, variants, sql, parameters])}`,
      stamps: [EVERYTHING, QUERIES, region.stamp, ...entities.map(({ table }) => table)],
    };
    const [found] = mode === CacheMode.REFRESH ? [] : await region.find<Row[]>([address]);
    if (mode === CacheMode.NORMAL || mode === CacheMode.GET) {
      region.count(found ? 'hit' : 'miss', 1);
      if (found !== undefined) {
        return found;
      }
    }
    if (mode === CacheMode.GET || found !== undefined) {
      return fetch();
    }
    const before = await this.regions.stamps.reserve(address.stamps);
    const mayKeep = seesSharedState(context);
    const rows = await fetch();
    await region.save(mayKeep ? [[address, rows]] : [], before, lifetime || undefined);
    return rows;
  }

  private cachedEntity(name: string, { dql }: PreparedQuery): CachedEntity {
    const model = this.context.models.get(name);
    const entity = this.models.entity(model);
    if (entity === undefined) {
      throw new QueryError(
        'invalid_query',
        `This cacheable query reads ${model.name}, which is not cached, so a write to it would go unnoticed. Add ` +
          `@Cache({ usage: 'READ_WRITE' }) to ${model.name}, or use enableResultCache() if an old result will do.\n    ${dql}`,
      );
    }
    return entity;
  }
}
