import { setImmediate } from 'node:timers/promises';
import { QueryError } from '../../dql/index.ts';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import type { Row } from '../drivers/Driver.ts';
import { EntityState } from '../entities/EntityState.ts';
import type { EntityManager } from '../EntityManager.ts';
import type { OrmContext } from '../OrmContext.ts';
import type { ResultCacheSettings } from './cache/ResultCache.ts';
import type { Statement } from './parameters/Binder.ts';
import { Parameters, type ParameterValues } from './parameters/Parameters.ts';
import { HINT_NAMES, type QueryHints } from './QueryOptions.ts';
import { QueryServices } from './QueryServices.ts';
import type { Result } from './results/assemble.ts';
import type { HydrationMode, ResultReader } from './results/ResultReader.ts';

/** The rows of a query, and what reads them. */
export interface RowSource<Rows> {
  readonly rows: Rows;
  readonly reader: ResultReader;
}

export interface IterationOptions {
  /** The default is `object`. */
  readonly mode?: HydrationMode;
  /** Empties the entity manager, after a flush, each time that this many rows have been handled. */
  readonly batchSize?: number;
}

const ROWS_PER_RELEASE = 1000;

type ResultOf<Element> = Element[] | Map<unknown, Element>;
type Fields = Record<string, unknown>;

export function elementsOf(result: Result): unknown[] {
  return Array.isArray(result) ? result : [...result.values()];
}

/** What DQL and native queries share: parameters, hints, the result cache and the forms of a result. */
export abstract class AbstractQuery<T> {
  /** @internal */
  parameters = new Parameters();
  /** @internal */
  protected readonly context: OrmContext;
  /** @internal */
  protected readonly services: QueryServices;
  /** @internal */
  protected hints: QueryHints;
  private resultCache: ResultCacheSettings | undefined;

  constructor(readonly entityManager: EntityManager) {
    this.context = entityManager.context;
    this.services = QueryServices.of(this.context);
    this.hints = this.services.options.defaultHints ?? {};
  }

  /** Sets `:name` or `?1`. The value is converted as the field that it meets, or by the column `type`. */
  setParameter(name: string | number, value: unknown, type?: string): this {
    this.parameters.put(name, value, type);
    return this;
  }

  /** Sets several parameters, and keeps the others. */
  setParameters(values: ParameterValues): this {
    this.parameters.putAll(values);
    return this;
  }

  getParameter(name: string | number): unknown {
    return this.parameters.valueFor(name);
  }

  setHint<Name extends keyof QueryHints>(name: Name, value: QueryHints[Name]): this {
    if (!HINT_NAMES.includes(name)) {
      const hint = didYouMean(name, HINT_NAMES) || ` There are ${HINT_NAMES.join(', ')}.`;
      throw new QueryError('invalid_query', `There is no query hint "${name}".${hint}`);
    }
    this.hints = { ...this.hints, [name]: value };
    return this;
  }

  getHint<Name extends keyof QueryHints>(name: Name): QueryHints[Name] {
    return this.hints[name];
  }

  /** Keeps the rows for `lifetime` seconds; 0 is forever. `entityManager.resultCache` removes them by `id`. */
  enableResultCache(lifetime?: number, id?: string): this {
    if (lifetime !== undefined && !(lifetime >= 0)) {
      throw new QueryError('invalid_query', `The lifetime of a cached result is 0 or more seconds, not ${lifetime}.`);
    }
    this.resultCache = { lifetime: lifetime === 0 ? Infinity : lifetime, id };
    return this;
  }

  disableResultCache(): this {
    this.resultCache = undefined;
    return this;
  }

  /** Managed entities, new objects or records. With `INDEX BY` it is a Map: `getResult<Map<number, Post>>()`. */
  getResult<R extends ResultOf<unknown> = T[]>(): Promise<NoInfer<R>> {
    return this.run('object') as Promise<R>;
  }

  /** Like `getResult`, with nested plain records in place of entities. */
  getArrayResult<R extends ResultOf<unknown> = Fields[]>(): Promise<NoInfer<R>> {
    return this.run('array') as Promise<R>;
  }

  /** One flat record for each row. */
  getScalarResult<R extends unknown[] = Fields[]>(): Promise<NoInfer<R>> {
    return this.run('scalar') as Promise<R>;
  }

  /** The one result, or null. More than one is an error. */
  async getOneOrNullResult<R = T>(mode: HydrationMode = 'object'): Promise<NoInfer<R> | null> {
    return (this.atMostOne(elementsOf(await this.run(mode)))[0] ?? null) as R | null;
  }

  /** The one result. None, or more than one, is an error. */
  async getSingleResult<R = T>(mode: HydrationMode = 'object'): Promise<NoInfer<R>> {
    const elements = this.atMostOne(elementsOf(await this.run(mode)));
    if (elements.length === 0) {
      throw new QueryError(
        'no_result',
        `The query found nothing. To allow that, call getOneOrNullResult().\n    ${this.text}`,
      );
    }
    return elements[0] as R;
  }

  /** The one value of the one row, as the database gives it. */
  async getSingleScalarResult<R = unknown>(): Promise<NoInfer<R>> {
    return this.onlyValue(await this.getSingleResult<Fields>('scalar')) as R;
  }

  /** The one value of each row, as the database gives it. */
  async getSingleColumnResult<R = unknown>(): Promise<NoInfer<R>[]> {
    return (await this.getScalarResult()).map((record) => this.onlyValue(record) as R);
  }

  /** The results one by one, while the rows are read. Entities that you neither change nor keep are freed as it goes. */
  async *toIterable<R = T>({ mode = 'object', batchSize = Infinity }: IterationOptions = {}): AsyncGenerator<
    NoInfer<R>
  > {
    if (!(batchSize >= 1)) {
      throw new QueryError('invalid_query', `The batchSize is 1 or more, not ${batchSize}.`);
    }
    this.context.assertOpen();
    const { rows: chunks, reader } = await this.stream(mode);
    const serial = EntityState.count;
    let handled = 0;
    for await (const chunk of chunks) {
      // An entity that was made ahead of its turn would be detached by a clear() in the caller's loop.
      for (const rows of mode === 'scalar' ? [chunk] : chunk.map((row) => [row])) {
        for (const element of elementsOf(await reader.read(rows, mode, this.hints))) {
          yield element as R;
          if (++handled >= batchSize) {
            handled = 0;
            await this.entityManager.flush();
            this.entityManager.clear();
          } else if (mode === 'object' && batchSize === Infinity && handled % ROWS_PER_RELEASE === 0) {
            this.context.unitOfWork.identityMap.loosen(serial);
            // What is weakly held survives until the event loop turns, which SQLite's reads never make it do.
            await setImmediate();
          }
        }
      }
    }
    if (handled > 0 && batchSize !== Infinity) {
      await this.entityManager.flush();
    }
  }

  /** @internal Reads the rows of the query, or those of one of its pages. */
  async run(mode: HydrationMode, page?: RowSource<Row[]>): Promise<Result> {
    this.context.assertOpen();
    const pending = page ?? this.fetch();
    const { rows, reader } = pending instanceof Promise ? await pending : pending;
    return reader.read(rows, mode, this.hints, page !== undefined);
  }

  /** @internal The query as it was written, for messages. */
  protected abstract get text(): string;

  /** @internal */
  protected abstract fetch(): MaybePromise<RowSource<Row[]>>;

  /** @internal */
  protected abstract stream(mode: HydrationMode): Promise<RowSource<AsyncIterable<Row[]>>>;

  /** @internal What `load` gives, through the result cache when it is enabled. A transaction sees its own writes, and shares none. */
  protected cached<R>({ sql, parameters }: Statement, load: () => MaybePromise<R>): MaybePromise<R> {
    return this.resultCache === undefined || this.context.connection.isTransactionActive
      ? load()
      : this.services.resultCache.get(this.resultCache, sql, parameters, load);
  }

  private atMostOne(elements: unknown[]): unknown[] {
    if (elements.length > 1) {
      const message = `The query found ${elements.length} results, and one was expected. To take the first, call setMaxResults(1).`;
      throw new QueryError('non_unique_result', `${message}\n    ${this.text}`);
    }
    return elements;
  }

  private onlyValue(record: Fields): unknown {
    const values = Object.values(record);
    if (values.length > 1) {
      const message = `The query selects ${values.length} values, and one was expected. Call getScalarResult().`;
      throw new QueryError('non_unique_result', `${message}\n    ${this.text}`);
    }
    return values[0];
  }
}
