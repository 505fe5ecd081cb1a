import type { ClassMetadata } from '../../mapping/index.ts';
import { QueryError } from '../QueryError.ts';
import type { Source, Symbols } from '../semantics/Symbols.ts';
import type { Condition, Name, Select, SelectItem, Value } from '../syntax/ast.ts';
import type { Dialect } from './dialects.ts';
import { type Counterpart, Slots } from './Slots.ts';
import { discriminatorValues, Tables } from './Tables.ts';
import { writeCondition } from './writeCondition.ts';
import { writeSubselect } from './writeClauses.ts';
import { writeValue } from './writeValue.ts';

/** The SQL by which the enabled filters restrict an entity, with an object for each value that must be bound. */
export type FilterConstraint = (
  metadata: ClassMetadata,
  rootTableAlias: string,
) => ReadonlyArray<string | object> | undefined;

const LONGEST_SQL = 1_000_000;

/** Some SQL repeats an operand, so a short query that nests it could otherwise fill the heap. */
function checkLength(sql: string): string {
  if (sql.length > LONGEST_SQL) {
    throw new QueryError(
      'limit_exceeded',
      `The SQL of the query would have more than ${LONGEST_SQL} characters. Nest less.`,
    );
  }
  return sql;
}

/** The state of writing one query as SQL. The productions are in the `write…` files. */
export class SqlWriter {
  readonly slots = new Slots();
  /** The roots of the entities whose tables are used. */
  readonly entities = new Set<string>();
  /** The SQL of the selected values that have a name, and the name of their column. */
  readonly variables = new Map<SelectItem, { readonly sql: string; readonly column: string }>();
  /** The selected values that may be called by the name of their column at this place. */
  namedColumns: readonly SelectItem[] = [];
  /** The last number given to an unnamed value. As in Doctrine, those in subselects count too. */
  unnamedValues = 0;
  /** How many tables and columns have been given a name. */
  nameCount = 0;
  readonly #tables = new Map<Source, Tables>();

  constructor(
    readonly symbols: Symbols,
    readonly dialect: Dialect,
    private readonly filters: FilterConstraint | undefined,
  ) {}

  value(value: Value, counterpart?: Counterpart): string {
    return checkLength(writeValue(this, value, counterpart));
  }

  condition(condition: Condition): string {
    return checkLength(writeCondition(this, condition));
  }

  subselect(select: Select): string {
    return this.withNamedColumns([], () => writeSubselect(this, select));
  }

  withNamedColumns<T>(items: readonly SelectItem[], write: () => T): T {
    const outer = this.namedColumns;
    this.namedColumns = items;
    const result = write();
    this.namedColumns = outer;
    return result;
  }

  /** A name for a table or a column that nothing else in the statement has. */
  newName(prefix: 't' | 'c'): string {
    return `${prefix}${this.nameCount++}_`;
  }

  tablesOf(alias: Name | Source): Tables {
    const source = 'metadata' in alias ? alias : this.symbols.source(alias);
    const tables = this.#tables.get(source) ?? this.newTables(source.metadata);
    this.#tables.set(source, tables);
    return tables;
  }

  /** Makes an alias stand for other tables from now on. */
  setTables(alias: Name, tables: Tables): void {
    this.#tables.set(this.symbols.source(alias), tables);
  }

  newTables(metadata: ClassMetadata, newAlias = (): string => this.newName('t')): Tables {
    this.entities.add(metadata.root);
    return new Tables(metadata, this.dialect, this.symbols.registry, newAlias);
  }

  /** The condition that a row is of one of the classes. */
  isOfClass(tables: Tables, classes: readonly ClassMetadata[]): string {
    const { root, discriminator } = tables.metadata;
    const values = [...new Set(classes.flatMap(discriminatorValues))].map((value) => this.dialect.string(value));
    const column = tables.column(root, discriminator!.column.name);
    return values.length === 0 ? '1 = 0' : `${column} IN (${values.join(', ')})`;
  }

  /** What every row of an entity must meet: its class in a shared table, and the filters. */
  restrictions(tables: Tables): string[] {
    const { metadata } = tables;
    const conditions = metadata.inheritance === 'SINGLE_TABLE' ? [this.isOfClass(tables, [metadata])] : [];
    const pieces = this.filters?.(metadata, tables.alias(metadata.root));
    if (pieces !== undefined) {
      const mark = (parameter: object): string => this.slots.mark({ kind: 'filter', parameter });
      conditions.push(`(${pieces.map((piece) => (typeof piece === 'string' ? piece : mark(piece))).join('')})`);
    }
    return conditions;
  }
}
