import { LRUCache } from 'lru-cache';
import { type CompiledQuery, compileQuery, type FunctionSource } from '../../../dql/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import type { QueryOptions } from '../QueryOptions.ts';
import { ResultReader } from '../results/ResultReader.ts';

const DEFAULT_SIZE = 1000;
/** A query counts once more for each time that it has this many characters, so that long ones cannot fill the heap. */
const CHARACTERS_PER_PLACE = 2000;

export interface PreparedQuery extends CompiledQuery {
  /** Undefined for an UPDATE or a DELETE. */
  readonly reader: ResultReader | undefined;
}

/** The compiled queries of one entity manager. Those used least recently make room. */
export class QueryCache {
  private readonly queries: LRUCache<string, PreparedQuery>;
  private readonly functions: ReadonlyMap<string, FunctionSource>;

  /** @internal */
  constructor(
    private readonly context: OrmContext,
    private readonly options: QueryOptions,
  ) {
    this.queries = new LRUCache({
      maxSize: options.queryCacheSize ?? DEFAULT_SIZE,
      sizeCalculation: ({ dql }) => Math.ceil(dql.length / CHARACTERS_PER_PLACE),
    });
    const functions = Object.entries(options.functions ?? {});
    this.functions = new Map(functions.map(([name, source]) => [name.toUpperCase(), source]));
  }

  get size(): number {
    return this.queries.size;
  }

  clear(): void {
    this.queries.clear();
  }

  /** @internal The query as it is under the filters of the current scope. */
  get(dql: string): PreparedQuery {
    const { filters, metadata, connection } = this.context;
    const key = filters.key === '' ? dql : `${filters.key}\0${dql}`;
    let query = this.queries.get(key);
    if (query?.dql !== dql) {
      const compiled = compileQuery(dql, {
        metadata,
        platform: connection.platform.name,
        strict: this.options.strict,
        functions: this.functions,
        filters: filters.key === '' ? undefined : (entity, alias) => this.context.filters.constraint(entity, alias),
      });
      const { plan } = compiled;
      query = {
        ...compiled,
        reader: plan.kind === 'select' ? new ResultReader(this.context, plan.result, dql) : undefined,
      };
      this.queries.set(key, query);
    }
    return query;
  }
}
