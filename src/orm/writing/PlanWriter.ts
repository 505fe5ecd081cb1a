import type { JoinColumnMetadata } from '../../mapping/index.ts';
import { type EntityState, stateOf, UNREAD } from '../entities/EntityState.ts';
import { Select } from '../loading/Select.ts';
import type { RowWriter } from '../mikro/RowWriter.ts';
import { type EntityModel, type Slot, type ToOneModel, writeField } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import { tableKey } from '../model/tablesOf.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OptimisticLockError } from '../OrmError.ts';
import { keysOf, NewKey, storedTarget } from '../unit-of-work/changes.ts';
import type { CollectionChange, EntityChange, FlushPlan } from '../unit-of-work/FlushPlan.ts';
import { nextVersion } from '../unit-of-work/writable.ts';
import { layersOf } from './layers.ts';
import { PendingValue, resolve, type RowDelete, type RowInsert, type RowUpdate, type Values } from './rows.ts';
import { orderWrites, type Release, releaseOf } from './writeOrder.ts';

function tableOf({ metadata }: EntityModel): string {
  return tableKey(metadata.table);
}

function primaryKeyOf({ model, id }: EntityState): Values {
  return new Map(model.idSlots.map(({ column, index }) => [column, id![index]]));
}

function conflictOf({ entity, model, id }: EntityState, version: unknown): Error {
  return new OptimisticLockError(
    entity,
    `${describeEntity(model, id)} has been changed or deleted by someone else since version ${version} was read. ` +
      'Load it again, and repeat the change.',
  );
}

/** The parts of other keys that still need a column which these slots empty. */
function keysSharingColumns(model: EntityModel, slots: readonly Slot[], values: readonly unknown[]): Slot[] {
  return slots
    .filter(({ index }) => values[index] === null)
    .flatMap(({ holder, column }) =>
      [...model.idSlots, ...model.toOnes.flatMap((relation) => relation.slots)].filter(
        (other) => other.column === column && other.holder === holder && values[other.index] !== UNREAD,
      ),
    );
}

/** Turns the changes of entities into changes of rows. */
export class PlanWriter {
  /** The rows of each new entity, from the root's table down. */
  private inserted = new Map<object, RowInsert[]>();

  constructor(
    private readonly context: OrmContext,
    private readonly rows: RowWriter,
  ) {}

  /** Afterwards the values of the plan hold the new ids and versions. */
  async write(plan: FlushPlan): Promise<void> {
    const { insertions, collections, deletions } = plan;
    const { releases, layers, early } = orderWrites(plan, this.rows.tables);
    await this.release(releases);
    for (const layer of layers) {
      if (layer.includes('insert')) {
        await this.insert(insertions);
      }
      await this.update(layer.filter((step) => typeof step !== 'string'));
      if (layer.includes('delete')) {
        await this.delete([...early]);
      }
    }
    await this.writeJoinRows(collections);
    await this.delete(deletions.filter((state) => !early.has(state)));
  }

  /** Reads back the columns that the database computes. */
  async readGenerated({ insertions, updates }: FlushPlan): Promise<void> {
    for (const [index, { state }] of [...insertions, ...updates].entries()) {
      const fields = [...state.model.fields.values()].filter(({ metadata: { generated, insertable } }) =>
        index < insertions.length ? generated !== undefined || !insertable : generated === 'ALWAYS',
      );
      if (fields.length > 0) {
        const select = new Select(this.context, state.model, undefined).whereIds([state.id!]);
        const [row] = await this.context.connection.query(
          select.sql(fields.map(({ slot }) => select.column(slot)).join()),
          select.parameters,
        );
        fields.forEach((field, position) => {
          writeField(state.entity, field, field.slot.converter.fromDatabase(row![position]));
          state.snapshot[field.slot.index] = field.slot.converter.normalize(row![position]);
        });
      }
    }
  }

  private async insert(insertions: readonly EntityChange[]): Promise<void> {
    const rowsOf = ({ holders }: EntityModel): RowInsert[] =>
      holders.map((holder) => ({ table: tableOf(holder), values: new Map() }));
    this.inserted = new Map(insertions.map(({ state }) => [state.entity, rowsOf(state.model)]));
    for (const { state, values, slots } of insertions) {
      const { holders, metadata } = state.model;
      const rows = this.inserted.get(state.entity)!;
      rows.forEach((row, depth) => {
        this.assign(row.values, holders[depth]!, slots, values);
        for (const column of depth === 0 ? [] : metadata.identifierColumns) {
          row.values.set(column, new PendingValue(rows[0]!, column));
        }
      });
      if (metadata.discriminator !== undefined) {
        rows[0]!.values.set(metadata.discriminator.column.name, metadata.discriminator.value);
      }
    }
    await this.rows.insert([...this.inserted.values()].flat());
    for (const { state, values } of insertions) {
      const [root] = this.inserted.get(state.entity)!;
      for (const { index, column, converter } of state.model.idSlots) {
        values[index] = converter.normalize(resolve(root!.values.get(column)));
      }
    }
  }

  /** Where two properties share a column, one that has a value wins. */
  private assign(row: Values, holder: EntityModel, slots: readonly Slot[], values: readonly unknown[]): Values {
    for (const { column, index } of slots.filter((slot) => slot.holder === holder.metadata.name)) {
      row.set(column, this.toRowValue(values[index]) ?? row.get(column) ?? null);
    }
    return row;
  }

  private toRowValue(value: unknown): unknown {
    if (!(value instanceof NewKey)) {
      return value;
    }
    const { entity, target, part } = value;
    return new PendingValue(
      this.inserted.get(entity)![target.holders.length - 1]!,
      target.metadata.identifierColumns[part]!,
    );
  }

  private update(updates: readonly EntityChange[]): Promise<void> {
    return this.rows.update(
      updates.filter(({ slots }) => slots.length > 0).flatMap((change) => this.rowUpdatesOf(change)),
    );
  }

  private rowUpdatesOf({ state, slots, values }: EntityChange): RowUpdate[] {
    const { model } = state;
    const { version } = model;
    const expected = version && values[version.slot.index];
    if (version !== undefined) {
      values[version.slot.index] = nextVersion(version, expected);
    }
    const written = [...keysSharingColumns(model, slots, values), ...slots, ...(version ? [version.slot] : [])];
    return model.holders
      .map((holder) => ({
        table: tableOf(holder),
        key: primaryKeyOf(state),
        values: this.assign(new Map(), holder, written, values),
        version: expected,
        onConflict: () => conflictOf(state, expected),
      }))
      .filter((row) => row.values.size > 0);
  }

  private release(releases: readonly Release[]): Promise<void> {
    const rows = releases.flatMap(({ state, slots }) => {
      const version = state.snapshot[state.model.version?.slot.index ?? -1];
      return state.model.holders.map((holder) => ({
        table: tableOf(holder),
        key: primaryKeyOf(state),
        values: this.assign(new Map(), holder, slots, []),
        version,
        onConflict: () => conflictOf(state, version),
      }));
    });
    return this.rows.update(rows.filter(({ values }) => values.size > 0));
  }

  private joinValues(
    columns: readonly JoinColumnMetadata[],
    entity: object,
    model: EntityModel,
  ): Array<[string, unknown]> {
    return keysOf(entity, model).map((key, part) => [columns[part]!.name, resolve(this.toRowValue(key))]);
  }

  private async writeJoinRows(changes: readonly CollectionChange[]): Promise<void> {
    const [inserts, deletes]: [RowInsert[], RowDelete[]] = [[], []];
    for (const { state, relation, added, removed, wasCleared, wasLoaded } of changes) {
      const joinTable = relation.metadata.joinTable!;
      const table = tableKey(joinTable);
      const owner = this.joinValues(joinTable.joinColumns, state.entity, state.model);
      const pair = (item: object): Values =>
        new Map([...owner, ...this.joinValues(joinTable.inverseJoinColumns, item, relation.target)]);
      const hasRow = (item: object): boolean => (stateOf(item)?.status ?? 'new') !== 'new';
      if (wasCleared) {
        await this.rows.deleteWhere(table, [new Map(owner)]);
      }
      for (const item of (wasLoaded ? removed : [...removed, ...added]).filter(hasRow)) {
        deletes.push({ table, key: pair(item) });
      }
      for (const item of added.filter((each) => stateOf(each)!.status !== 'removed')) {
        inserts.push({ table, values: pair(item) });
      }
    }
    await this.rows.delete(deletes);
    await this.rows.insert(inserts);
  }

  private async delete(deletions: readonly EntityState[]): Promise<void> {
    for (const [model, states] of Map.groupBy(deletions, (state) => state.model)) {
      for (const { joinTable } of model.collections.map((relation) => relation.metadata)) {
        if (joinTable?.joinColumns.some((column) => column.onDelete !== 'CASCADE')) {
          const owners = states.map(({ entity }) => new Map(this.joinValues(joinTable.joinColumns, entity, model)));
          await this.rows.deleteWhere(tableKey(joinTable), owners);
        }
      }
    }
    for (const layer of (await this.orderDeletions(deletions)).toReversed()) {
      for (
        let depth = layer.reduce((most, { model }) => Math.max(most, model.holders.length), 0) - 1;
        depth >= 0;
        depth--
      ) {
        const states = layer.filter(({ model }) => depth < model.holders.length);
        await this.rows.delete(
          states.map((state) => ({ table: tableOf(state.model.holders[depth]!), key: primaryKeyOf(state) })),
        );
      }
    }
  }

  /** Each layer refers only to those before it. Rows that refer to each other let go first, where they can. */
  private async orderDeletions(deletions: readonly EntityState[]): Promise<EntityState[][]> {
    const doomed = new Set(deletions);
    const tiesOf = (state: EntityState): Array<{ on: EntityState; relation: ToOneModel }> =>
      state.model.toOnes
        .map((relation) => ({ relation, on: storedTarget(state, relation)! }))
        .filter(({ relation, on }) => relation.kind === 'reference' && doomed.has(on));
    const { layers, stuck } = layersOf(deletions, tiesOf);
    if (stuck.length === 0) {
      return layers;
    }
    const optionalKeysOf = (state: EntityState): Slot[] =>
      tiesOf(state).flatMap(({ relation }) => (relation.nullable ? relation.slots : []));
    await this.release(stuck.map((state) => releaseOf(state, optionalKeysOf(state), this.rows.tables)));
    const released = new Set(stuck);
    const rest = layersOf(deletions, (state) =>
      tiesOf(state).filter(({ relation, on }) => on !== state && !(relation.nullable && released.has(state))),
    );
    return [...rest.layers, rest.stuck];
  }
}
