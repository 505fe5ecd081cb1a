import { limitClause, QueryError, type SelectPlan } from '../../dql/index.ts';
import { andThen, type MaybePromise } from '../../support/index.ts';
import type { Row } from '../drivers/Driver.ts';
import type { EntityManager } from '../EntityManager.ts';
import { LockMode } from '../LockMode.ts';
import { CacheMode, changeCaching, DEFAULT_CACHING } from '../second-level-cache/QueryCaching.ts';
import { assertLockable } from '../unit-of-work/locks.ts';
import { AbstractQuery, type RowSource } from './AbstractQuery.ts';
import type { PreparedQuery } from './cache/QueryCache.ts';
import { Binder, type Statement } from './parameters/Binder.ts';
import { checkCount, type ParameterValues } from './parameters/Parameters.ts';
import { withLoadedCollections } from './parameters/withLoadedCollections.ts';
import type { HydrationMode, ResultReader } from './results/ResultReader.ts';
import { runChange } from './runChange.ts';

/** A SELECT that is ready to run. */
export interface Selection {
  readonly plan: SelectPlan;
  readonly reader: ResultReader;
  readonly binder: Binder;
  /** What ends a statement that loads entities. */
  readonly lock: string;
}

/** A DQL query. `T` is an element of its result. */
export class Query<T = unknown> extends AbstractQuery<T> {
  /** @internal */
  caching = DEFAULT_CACHING;
  private offset = 0;
  private limit: number | null = null;
  private lockMode: LockMode = LockMode.NONE;

  constructor(
    entityManager: EntityManager,
    readonly dql: string,
  ) {
    super(entityManager);
  }

  /** False for an UPDATE or a DELETE. */
  get isSelect(): boolean {
    return this.compile().plan.kind === 'select';
  }

  get firstResult(): number {
    return this.offset;
  }

  get maxResults(): number | null {
    return this.limit;
  }

  /** Skips rows. With a fetch-joined collection, use the `Paginator`. */
  setFirstResult(count: number | null): this {
    this.offset = checkCount(count ?? 0, 'The first result');
    return this;
  }

  /** Limits the rows. With a fetch-joined collection, use the `Paginator`. */
  setMaxResults(count: number | null): this {
    this.limit = count === null ? null : checkCount(count, 'The greatest number of results');
    return this;
  }

  /** A pessimistic mode locks the rows until the transaction ends. The optimistic one demands versioned entities. */
  setLockMode(mode: LockMode): this {
    if (!Object.values(LockMode).includes(mode)) {
      throw new QueryError('invalid_query', `"${mode}" is no lock mode. Pass a member of LockMode.`);
    }
    this.lockMode = mode;
    return this;
  }

  /** Keeps the rows in the second-level cache, until an entity that the query reads is written to. */
  setCacheable(isCacheable = true): this {
    this.caching = changeCaching(this.caching, { isCacheable });
    return this;
  }

  /** The region for the rows of a cacheable query. */
  setCacheRegion(region: string): this {
    this.caching = changeCaching(this.caching, { region });
    return this;
  }

  /** The seconds that the rows of a cacheable query are kept at most; 0 is the lifetime of its region. */
  setLifetime(lifetime: number): this {
    this.caching = changeCaching(this.caching, { lifetime });
    return this;
  }

  /** Whether a cacheable query reads the cache, writes it, or both. */
  setCacheMode(mode: CacheMode): this {
    this.caching = changeCaching(this.caching, { mode });
    return this;
  }

  /** Runs an UPDATE or a DELETE, and tells how many entities it matched. Managed entities stay as they are. */
  async execute(parameters?: ParameterValues): Promise<number>;
  /** On a SELECT it is `getResult`. */
  async execute<R extends unknown[] | Map<unknown, unknown>>(parameters?: ParameterValues): Promise<NoInfer<R>>;
  async execute(parameters: ParameterValues = {}): Promise<unknown> {
    this.setParameters(parameters);
    const query = this.compile();
    const { plan } = query;
    if (plan.kind === 'select') {
      return this.getResult();
    }
    this.context.assertOpen();
    if (this.limit !== null || this.offset > 0 || this.lockMode !== LockMode.NONE) {
      const message = 'An UPDATE or a DELETE takes no limit, offset or lock mode. Select the ids first.';
      throw new QueryError('invalid_query', `${message}\n    ${this.dql}`);
    }
    const binder = await this.binderFor(query);
    return this.services.interceptChange(plan, () => runChange(this.context.connection, plan, binder));
  }

  /** The SQL, with one placeholder for each parameter, also for a list. A change of several tables has several lines. */
  getSQL(): string {
    const { plan } = this.compile();
    const templates = plan.kind === 'select' ? [plan.sql] : [plan.sql, ...(plan.steps ?? [])];
    const statements = templates.map((template) =>
      template.map((piece) => (typeof piece === 'string' ? piece : piece.kind === 'emptyGuard' ? '' : '?')).join(''),
    );
    return statements.join(';\n') + (plan.kind === 'select' ? this.window() + this.lockClause(plan) : '');
  }

  /** @internal */
  select(): MaybePromise<Selection> {
    const query = this.compile();
    const { plan, reader } = query;
    if (plan.kind !== 'select' || reader === undefined) {
      throw new QueryError('invalid_query', `Only a SELECT has a result. Call execute().\n    ${this.dql}`);
    }
    const lock = this.lockMode === LockMode.NONE ? '' : this.checkedLockClause(plan);
    return andThen(reader.prepare(), () =>
      andThen(this.binderFor(query), (binder) => ({ plan, reader, binder, lock })),
    );
  }

  /** @internal */
  rowsOf(statement: Statement): MaybePromise<Row[]> {
    const layer = this.caching.isCacheable ? this.entityManager.cache.layer : undefined;
    if (layer !== undefined) {
      const caching = this.hints.refresh ? { ...this.caching, mode: CacheMode.REFRESH } : this.caching;
      return layer.queries.load(this.compile(), statement, caching);
    }
    return this.cached(statement, () => this.context.connection.query(statement.sql, statement.parameters));
  }

  /** @internal LIMIT and OFFSET. */
  window(offset = this.offset, limit = this.limit): string {
    return limitClause(this.context.connection.platform.name, offset, limit);
  }

  /** @internal */
  protected get text(): string {
    return this.dql;
  }

  /** @internal */
  protected fetch(): MaybePromise<RowSource<Row[]>> {
    return andThen(this.select(), ({ plan, reader, binder, lock }) =>
      andThen(this.rowsOf(binder.bind(plan.sql, this.window() + lock)), (rows) => ({ rows, reader })),
    );
  }

  /** @internal */
  protected async stream(mode: HydrationMode): Promise<RowSource<AsyncIterable<Row[]>>> {
    const { plan, reader, binder, lock } = await this.select();
    if (plan.repeatsEntities && mode !== 'scalar') {
      throw new QueryError(
        'invalid_query',
        'toIterable() needs one row for each result, and this join can give several. ' +
          `Do not select a joined collection, and write SELECT DISTINCT.\n    ${this.dql}`,
      );
    }
    const { sql, parameters } = binder.bind(plan.sql, this.window() + lock);
    return { rows: this.context.connection.stream(sql, parameters), reader };
  }

  private compile(): PreparedQuery {
    return this.services.queryCache.get(this.dql);
  }

  private binderFor(query: PreparedQuery): MaybePromise<Binder> {
    return andThen(withLoadedCollections(this.parameters), (given) => new Binder(this.context, query, given));
  }

  private lockClause({ locks }: SelectPlan): string {
    if (this.lockMode === LockMode.PESSIMISTIC_READ) {
      return locks.read;
    }
    return this.lockMode === LockMode.PESSIMISTIC_WRITE ? locks.write : '';
  }

  private checkedLockClause(plan: SelectPlan): string {
    const names = plan.result.entities.map(({ metadata }) => metadata.name);
    for (const name of names.length > 0 ? names : this.compile().entities) {
      assertLockable(this.context, this.context.models.get(name), this.lockMode);
    }
    return this.lockClause(plan);
  }
}
