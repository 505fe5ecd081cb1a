import { messageOf } from '../../support/index.ts';
import { contentsOf } from '../collections/Collection.ts';
import type { Row } from '../drivers/Driver.ts';
import type { EntityState } from '../entities/EntityState.ts';
import { markUnread } from '../entities/partial.ts';
import { holderOf, type ToOneModel, writeField } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import { OrmError } from '../OrmError.ts';
import type { Layout } from './EntityReader.ts';

export function fillFields(state: EntityState, layout: Layout, row: Row): void {
  try {
    layout.fill(state.entity, row);
  } catch (error) {
    throw findUnreadableField(state, layout, row) ?? error;
  }
}

function findUnreadableField({ id }: EntityState, { model, positions }: Layout, row: Row): OrmError | undefined {
  for (const { name, slot } of model.fields.values()) {
    try {
      slot.converter.fromDatabase(row[positions[slot.index] ?? -1] ?? null);
    } catch (cause) {
      const message = `"${name}" of ${describeEntity(model, id)} cannot be read from the column "${slot.column}".`;
      return new OrmError('invalid_value', `${message} ${messageOf(cause)}`, { cause });
    }
  }
  return undefined;
}

export function markUnreadProperties(state: EntityState, { model, positions }: Layout): void {
  for (const field of model.fields.values()) {
    if (positions[field.slot.index] === undefined) {
      markUnread(state, field.name, holderOf(state.entity, field) ?? {}, field.key);
    }
  }
  for (const { name, slots } of model.toOnes) {
    if (slots.some(({ index }) => positions[index] === undefined)) {
      markUnread(state, name, state.entity, name);
    }
  }
}

/** Fills in what a partial query left out, as far as this row has it. */
export function completeFields(state: EntityState, { positions }: Layout, row: Row): void {
  const { entity, model, snapshot } = state;
  for (const name of Array.from(state.unread!)) {
    const slots = model.slots.filter((slot) => slot.property === name);
    if (slots.some(({ index }) => positions[index] === undefined)) {
      continue;
    }
    const values = slots.map(({ index, converter }) => (snapshot[index] = converter.normalize(row[positions[index]!])));
    const field = model.fields.get(name);
    if (field === undefined) {
      entity[name] = targetOf(state, model.relations.get(name) as ToOneModel, values)?.entity ?? null;
    } else if (Object.getOwnPropertyDescriptor(holderOf(entity, field) ?? {}, field.key)?.set !== undefined) {
      writeField(entity, field, field.slot.converter.fromDatabase(values[0]));
    }
    state.unread!.delete(name);
  }
}

/** Forgets the changes to relations that are not in the entity's row, so that they are read anew. */
export function discardChanges(state: EntityState): void {
  for (const [name, collection] of state.collections ?? []) {
    contentsOf(collection).unload();
    state.entity[name] = collection;
  }
  for (const { name } of [...state.model.inverses, ...state.model.collections]) {
    if (!state.collections?.has(name)) {
      delete state.entity[name];
    }
  }
  state.inverses = state.unread = undefined;
}

/** The entity that the database values of a to-one stand for. */
export function targetOf(
  owner: EntityState,
  relation: ToOneModel,
  values: readonly unknown[],
): EntityState | undefined {
  if (values.includes(null)) {
    return undefined;
  }
  if (relation.kind === 'reference') {
    return owner.identityMap.reference(relation.target, values);
  }
  const target = relation.targets.get(String(values[0]));
  if (target === undefined) {
    throw new OrmError(
      'invalid_value',
      `"${relation.name}" of ${describeEntity(owner.model, owner.id)} is of the kind ${JSON.stringify(values[0])}, ` +
        `which is not among its targets: ${[...relation.targets.keys()].join(', ')}.`,
    );
  }
  return owner.identityMap.reference(target, [target.idSlots[0]!.converter.normalize(values[1])]);
}
