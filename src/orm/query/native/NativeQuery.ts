import { QueryError } from '../../../dql/index.ts';
import { bindParameters } from '../../connection/bindParameters.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { EntityManager } from '../../EntityManager.ts';
import { AbstractQuery, type RowSource } from '../AbstractQuery.ts';
import type { Statement } from '../parameters/Binder.ts';
import type { Parameter } from '../parameters/Parameters.ts';
import { withLoadedCollections } from '../parameters/withLoadedCollections.ts';
import { toDatabaseValues } from '../parameters/toDatabaseValues.ts';
import { type HydrationMode, ResultReader } from '../results/ResultReader.ts';
import { planNativeResult } from './planNativeResult.ts';
import type { ResultSetMapping } from './ResultSetMapping.ts';

/** SQL whose rows become entities and values. It takes `:name`, or `?` with numbered parameters. No filter applies. */
export class NativeQuery<T = unknown> extends AbstractQuery<T> {
  constructor(
    entityManager: EntityManager,
    readonly sql: string,
    private readonly mapping: ResultSetMapping,
  ) {
    super(entityManager);
  }

  /** @internal */
  protected get text(): string {
    return this.sql;
  }

  /** @internal */
  protected async fetch(): Promise<RowSource<Row[]>> {
    const statement = await this.bind();
    const { rows, columns } = await this.cached(statement, async () => {
      const result = await this.context.connection.run(statement.sql, statement.parameters);
      return { rows: result.rows, columns: result.columns };
    });
    return { rows, reader: this.readerFor(columns) };
  }

  /** @internal */
  protected async stream(mode: HydrationMode): Promise<RowSource<AsyncIterable<Row[]>>> {
    const { connection } = this.context;
    const { sql, parameters } = await this.bind();
    const { columns } = await connection.run(`SELECT * FROM (${sql}\n) AS shape LIMIT 0`, parameters);
    const reader = this.readerFor(columns);
    if (mode !== 'scalar' && reader.plan.entities.some(({ into }) => into?.association.toMany)) {
      throw new QueryError('invalid_query', `toIterable() cannot fill a joined collection.\n    ${this.sql}`);
    }
    return { rows: connection.stream(sql, parameters), reader };
  }

  private readerFor(columns: readonly string[]): ResultReader {
    const reader = new ResultReader(
      this.context,
      planNativeResult(this.mapping, columns, this.context.metadata),
      this.sql,
    );
    void reader.prepare();
    return reader;
  }

  private async bind(): Promise<Statement> {
    const entries = [...(await withLoadedCollections(this.parameters))];
    const values = entries.map(([name, parameter]) => [name, this.convert(parameter)] as const);
    const isPositional = values.every(([name]) => /^\d+$/.test(name));
    const given = isPositional
      ? values.toSorted(([left], [right]) => Number(left) - Number(right)).map(([, value]) => value)
      : Object.fromEntries(values);
    return bindParameters(this.sql, given, this.context.connection.platform, (value) => value);
  }

  private convert({ value, type }: Parameter): unknown {
    const { context } = this;
    const isList = (Array.isArray(value) || value instanceof Set) && type !== 'json' && type !== 'simple_array';
    const convert = (item: unknown): unknown =>
      type === undefined
        ? toDatabaseValues(context, item)[0]
        : context.connection.types.converter({ type, options: {} }).toDatabase(item);
    return isList ? Array.from(value, convert) : convert(value);
  }
}
