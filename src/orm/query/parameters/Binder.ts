import {
  type CompiledQuery,
  type Counterpart,
  type ParameterSlot,
  QueryError,
  type Slot,
  type SqlTemplate,
  tuple,
} from '../../../dql/index.ts';
import { didYouMean, PartitaError } from '../../../support/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { castOf, exactTypeOf } from './castOf.ts';
import type { Parameter, Parameters } from './Parameters.ts';
import { toDatabaseValues, toDiscriminators, widthOf } from './toDatabaseValues.ts';

/** SQLite's limit, which is the lowest of the three databases. */
const MOST_VALUES = 32_766;
const NO_ROWS: ReadonlyArray<readonly unknown[]> = [];

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** Fills the gaps of a query's statements with placeholders, and lists the values for them. */
export class Binder {
  private readonly isNumbered: boolean;
  private values: unknown[] = [];

  constructor(
    private readonly context: OrmContext,
    private readonly query: CompiledQuery,
    private readonly given: Parameters,
  ) {
    this.isNumbered = context.connection.platform.name === 'postgresql';
    this.checkNames();
  }

  /** `rows` are those of an earlier statement: `idWidth` columns of an id, then any computed values. */
  bind(template: SqlTemplate, suffix = '', rows = NO_ROWS, idWidth = rows[0]?.length): Statement {
    // PostgreSQL takes two expressions for the same only when their placeholders have the same numbers.
    const written = this.isNumbered ? new Map<Slot, string>() : undefined;
    let sql = '';
    this.values = [];
    for (const piece of template) {
      if (typeof piece === 'string') {
        sql += piece;
      } else {
        const text = written?.get(piece) ?? this.fill(piece, rows, idWidth);
        written?.set(piece, text);
        sql += text;
      }
    }
    return { sql: sql + suffix, parameters: this.values };
  }

  private checkNames(): void {
    const { dql, parameters } = this.query;
    for (const [name, position] of parameters) {
      if (!this.given.has(name)) {
        const unused = [...this.given.keys()].filter((other) => !parameters.has(other));
        const hint =
          unused.length > 0
            ? `The query was given "${unused.join('", "')}", and does not use it.`
            : 'Call setParameter().';
        throw new QueryError('parameter', `The parameter "${name}" has no value. ${hint}`, { dql, position });
      }
    }
    if (this.given.size > parameters.size) {
      const name = [...this.given.keys()].find((other) => !parameters.has(other))!;
      const hint = didYouMean(name, parameters.keys());
      throw new QueryError(
        'parameter',
        `The parameter "${name}" is set, and the query does not use it.${hint}\n    ${dql}`,
      );
    }
  }

  private place(value: unknown): string {
    if (this.values.length === MOST_VALUES) {
      throw new QueryError('limit_exceeded', `A query can bind at most ${MOST_VALUES} values. Split the list.`);
    }
    return this.context.connection.platform.placeholder(this.values.push(value));
  }

  private placeExactly(value: unknown, counterpart: Counterpart | undefined, part: number): string {
    const type = this.context.connection.platform.name === 'mysql' ? exactTypeOf(value, counterpart, part) : undefined;
    return type === undefined ? this.place(value) : `CAST(${this.place(String(value))} AS ${type})`;
  }

  private fill(slot: Slot, rows: ReadonlyArray<readonly unknown[]>, idWidth: number | undefined): string {
    switch (slot.kind) {
      case 'parameter':
        return this.fillParameter(slot, this.given.get(slot.name)!);
      case 'emptyGuard': {
        const { value } = this.given.get(slot.name)!;
        return isList(value) && value[Symbol.iterator]().next().done ? ' AND 1 = 0' : '';
      }
      case 'filter':
        return this.place(this.context.filters.valueOf(slot.parameter as never));
      case 'ids':
        return rows
          .map((row) =>
            tuple(row.slice(0, idWidth).map((value, part) => this.placeExactly(value, slot.counterpart, part))),
          )
          .join(', ');
      case 'computed':
        return this.place(rows[0]![slot.column]);
    }
  }

  private fillParameter(slot: ParameterSlot, { value, type }: Parameter): string {
    try {
      if (!slot.list || !isList(value)) {
        return this.fillValue(slot, value, type);
      }
      const items = Array.from(value, (item) => this.fillValue(slot, item, type)).join(', ');
      return items || tuple(Array.from({ length: widthOf(slot.counterpart) }, () => 'NULL'));
    } catch (cause) {
      if (!(cause instanceof PartitaError) || cause instanceof QueryError) {
        throw cause;
      }
      const reason = isList(value) && !slot.list ? 'A list can only stand in IN (…).' : cause.message;
      const place = { dql: this.query.dql, position: slot.position };
      throw new QueryError('parameter', `Cannot bind "${slot.name}". ${reason}`, place, { cause });
    }
  }

  private fillValue({ counterpart }: ParameterSlot, given: unknown, type: string | undefined): string {
    const { context } = this;
    if (counterpart?.kind === 'discriminator') {
      const values = toDiscriminators(context, given, counterpart.metadata);
      return values.map((value) => this.place(value)).join(', ') || 'NULL';
    }
    if (type !== undefined) {
      const value = context.connection.types.converter({ type, options: {} }).toDatabase(given);
      return this.placeExactly(value, counterpart, 0) + (this.isNumbered ? castOf(value, value, counterpart) : '');
    }
    const values = toDatabaseValues(context, given, counterpart);
    return tuple(
      values.map(
        (value, part) =>
          this.placeExactly(value, counterpart, part) + (this.isNumbered ? castOf(given, value, counterpart) : ''),
      ),
    );
  }
}
