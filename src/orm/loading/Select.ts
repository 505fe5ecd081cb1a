import type { JoinColumnMetadata } from '../../mapping/index.ts';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import type { Row } from '../drivers/Driver.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import { LockMode } from '../LockMode.ts';
import type { EntityModel, Id, RemoteModel, Slot } from '../model/EntityModel.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { Selection } from './Selection.ts';

/** A list is padded to a power of two, so that few statements serve all lengths. */
function pad<T>(items: readonly T[]): T[] {
  return Array.from({ length: 2 ** Math.ceil(Math.log2(items.length)) }, (_, index) => items[index] ?? items[0]!);
}

function isLongDecimal([value]: Id): boolean {
  return typeof value === 'string' && value.length > 15 && /^-?\d+\.\d+$/.test(value);
}

function assertCount(name: string, value: number | undefined): void {
  if (value !== undefined && !(Number.isSafeInteger(value) && value >= 0)) {
    throw new OrmError('invalid_criteria', `The ${name} must be a whole number that is not negative.`);
  }
}

/** Writes and runs one SELECT of an entity, with the enabled filters. */
export class Select {
  readonly selection: Selection;
  readonly parameters: unknown[] = [];
  private readonly conditions: string[] = [];
  private readonly order: string[] = [];
  private joins = '';
  private tail = '';

  constructor(
    private readonly context: OrmContext,
    readonly model: EntityModel,
    filters: FilterCollection | undefined,
  ) {
    this.selection = Selection.of(model, context.connection.platform);
    const { kinds } = this.selection;
    if (kinds !== undefined) {
      const column = this.selection.column(model.metadata.root, model.metadata.discriminator!.column.name);
      this.whereIn(
        [column],
        kinds.map((kind) => [kind]),
      );
    }
    const pieces = filters?.constraint(model.metadata, 't0');
    if (pieces !== undefined) {
      this.where(
        pieces.map((piece) => (typeof piece === 'string' ? piece : this.bind(filters!.valueOf(piece)))).join(''),
      );
    }
  }

  /** Placeholders must go into the statement in the order in which they are made. */
  bind(value: unknown): string {
    return this.context.connection.platform.placeholder(this.parameters.push(value));
  }

  column({ holder, column }: Slot): string {
    return this.selection.column(holder, column);
  }

  /** PostgreSQL has no equality for `json`. */
  comparable(slot: Slot): string {
    const field = this.model.fields.get(slot.property)?.metadata;
    const isJson = field !== undefined && this.context.types.storageOf(field).type === 'json';
    return this.column(slot) + (isJson && this.context.connection.platform.name === 'postgresql' ? '::jsonb' : '');
  }

  where(condition: string): this {
    this.conditions.push(condition);
    return this;
  }

  /** The condition that the columns hold one of the tuples. */
  among(columns: readonly string[], tuples: readonly Id[]): string {
    if (tuples.length === 0) {
      return '1 = 0';
    }
    if (tuples.length === 1) {
      return columns.map((column, index) => `${column} = ${this.bind(tuples[0]![index])}`).join(' AND ');
    }
    if (this.context.connection.platform.name === 'mysql' && (columns.length > 1 || tuples.some(isLongDecimal))) {
      // In such a list it compares numbers as floats, and so takes long ones for their neighbours.
      const alternatives = pad(tuples).map((tuple) => this.among(columns, [tuple]));
      return `(${alternatives.join(' OR ')})`;
    }
    const lists = pad(tuples).map((tuple) => tuple.map((value) => this.bind(value)).join(', '));
    return columns.length === 1
      ? `${columns[0]} IN (${lists.join(', ')})`
      : `(${columns.join(', ')}) IN (${lists.map((list) => `(${list})`).join(', ')})`;
  }

  whereIn(columns: readonly string[], tuples: readonly Id[]): this {
    return this.where(this.among(columns, tuples));
  }

  whereIds(ids: readonly Id[]): this {
    return this.whereIn(
      this.model.idSlots.map((slot) => this.column(slot)),
      ids,
    );
  }

  /** Limits it to the targets of an association for some owners, and gives the columns that hold the owner's id. */
  within({ metadata }: RemoteModel, owners: readonly Id[]): string[] {
    const { platform } = this.context.connection;
    const { joinTable, mappedBy } = metadata;
    const inJoinTable = ({ name }: JoinColumnMetadata): string => `j.${platform.quoteIdentifier(name)}`;
    const columns =
      joinTable?.joinColumns.map(inJoinTable) ??
      this.model.slots.filter((slot) => slot.property === mappedBy).map((slot) => this.column(slot));
    if (joinTable !== undefined) {
      const keys = joinTable.inverseJoinColumns.map(
        (join, index) => `${inJoinTable(join)} = ${this.column(this.model.idSlots[index]!)}`,
      );
      this.joins = ` INNER JOIN ${platform.quoteTable(joinTable)} j ON ${keys.join(' AND ')}`;
    }
    this.whereIn(columns, owners);
    return columns;
  }

  /** The id comes last, so that pages neither overlap nor differ between platforms. */
  orderBy(order: Readonly<Record<string, unknown>>): this {
    const { model } = this;
    for (const [property, given] of Object.entries(order)) {
      const slots = model.slots.filter((slot) => slot.property === property);
      if (slots.length === 0) {
        const hint = didYouMean(
          property,
          model.slots.map((slot) => slot.property),
        );
        throw new OrmError('unknown_property', `${model.name} has no field "${property}" to order by.${hint}`);
      }
      const direction = typeof given === 'string' ? given.toUpperCase() : '';
      if (direction !== 'ASC' && direction !== 'DESC') {
        throw new OrmError('invalid_criteria', `The order of "${property}" must be "ASC" or "DESC".`);
      }
      this.order.push(...slots.map((slot) => `${this.sortable(slot)} ${direction}`));
    }
    this.order.push(
      ...model.idSlots.filter((slot) => !Object.hasOwn(order, slot.property)).map((slot) => this.column(slot)),
    );
    return this;
  }

  limit(limit: number | undefined, offset: number | undefined): this {
    assertCount('limit', limit);
    assertCount('offset', offset);
    if (limit !== undefined || offset) {
      // MySQL refuses a number here, which its driver binds as a float.
      const bindCount = (count: number): string =>
        this.bind(this.context.connection.platform.name === 'mysql' ? String(count) : count);
      this.tail = ` LIMIT ${limit ?? Number.MAX_SAFE_INTEGER}${offset ? ` OFFSET ${bindCount(offset)}` : ''}`;
    }
    return this;
  }

  /** SQLite has no row locks, and needs none: a transaction there has the whole database. */
  lock(mode: LockMode | undefined): this {
    const { name } = this.context.connection.platform;
    if (mode === LockMode.PESSIMISTIC_WRITE && name !== 'sqlite') {
      this.tail += name === 'mysql' ? ' FOR UPDATE' : ' FOR UPDATE OF t0';
    } else if (mode === LockMode.PESSIMISTIC_READ && name !== 'sqlite') {
      this.tail += name === 'mysql' ? ' LOCK IN SHARE MODE' : ' FOR SHARE OF t0';
    }
    return this;
  }

  sql(columns = this.selection.columns): string {
    const where = this.conditions.length === 0 ? '' : ` WHERE ${this.conditions.join(' AND ')}`;
    const order = this.order.length === 0 ? '' : ` ORDER BY ${this.order.join(', ')}`;
    return `SELECT ${columns} FROM ${this.selection.from}${this.joins}${where}${order}${this.tail}`;
  }

  /** The rows, with `extra` columns after those of the entity. */
  rows(extra: readonly string[] = []): MaybePromise<Row[]> {
    return this.context.connection.query(this.sql([this.selection.columns, ...extra].join(', ')), this.parameters);
  }

  async count(): Promise<number> {
    return Number((await this.context.connection.query(this.sql('COUNT(*)'), this.parameters))[0]![0]);
  }

  private sortable(slot: Slot): string {
    const { type, precision = 0 } = this.model.fields.get(slot.property)?.metadata ?? {};
    const mayBeBytes = this.context.connection.platform.name === 'sqlite' && type === 'decimal' && precision > 15;
    return mayBeBytes ? `CAST(${this.column(slot)} AS NUMERIC)` : this.column(slot);
  }
}
