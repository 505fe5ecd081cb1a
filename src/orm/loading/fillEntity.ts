import { messageOf } from '../../support/index.ts';
import { contentsOf } from '../collections/Collection.ts';
import type { Row } from '../drivers/Driver.ts';
import type { EntityState } from '../entities/EntityState.ts';
import { isUnread, markUnread } from '../entities/partial.ts';
import { type FieldModel, holderOf, readField, type ToOneModel, writeField } from '../model/EntityModel.ts';
import { describeEntity, toDatabase } from '../model/identifiers.ts';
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
    } else if (isUnread(state, field)) {
      writeField(entity, field, field.slot.converter.fromDatabase(values[0]));
    }
    state.unread!.delete(name);
  }
  dropEmptyEmbeddables(state);
}

/** A partial row cannot tell that a nullable embeddable is null, so it has made one. */
function dropEmptyEmbeddables({ entity, model, snapshot }: EntityState): void {
  const isEmpty = (field: FieldModel): boolean =>
    snapshot[field.slot.index] === null && toDatabase(model, field, readField(entity, field)) === null;
  for (const [name, { metadata, key }] of model.embedded) {
    const fields = [...model.fields.values()].filter((field) => field.name.startsWith(`${name}.`));
    if (metadata.nullable && fields.every(isEmpty)) {
      Object.assign(holderOf(entity, { parents: name.split('.').slice(0, -1) }) ?? {}, { [key]: null });
    }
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
