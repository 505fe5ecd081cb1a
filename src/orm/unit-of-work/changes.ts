import { type EntityState, stateOf, UNREAD } from '../entities/EntityState.ts';
import { isUnread } from '../entities/partial.ts';
import type { ChangeSet } from '../events/eventArgs.ts';
import { targetOf } from '../loading/fillEntity.ts';
import { type EntityModel, readField, type RelationModel, type Slot, type ToOneModel } from '../model/EntityModel.ts';
import { toDatabase } from '../model/identifiers.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import { isSameValue } from '../types/Converter.ts';

/** A part of the id of an entity that has no row yet. */
export class NewKey {
  constructor(
    readonly entity: object,
    /** The model that the column refers to, which the entity's own may extend. */
    readonly target: EntityModel,
    readonly part: number,
  ) {}
}

/** Checks that a value may stand in a relation, and tells which of the relation's targets it is. */
export function targetModelOf(owner: EntityModel, relation: RelationModel, value: unknown): EntityModel {
  const targets = relation.kind === 'polymorphic' ? [...relation.targets.values()] : [relation.target];
  const isReference = typeof value === 'object' && value !== null && stateOf(value)?.isLoaded === false;
  const target = targets.find((each) => value instanceof (isReference ? each.root : each).entityClass);
  if (target === undefined) {
    const hint = typeof value === 'object' ? '' : ' To refer to a row by its id, use entityManager.getReference().';
    throw new OrmError(
      'not_an_entity',
      `${owner.name}.${relation.name} takes ${targets.map(({ name }) => name).join(' or ')}, ` +
        `and holds ${describeValue(value)}.${hint}`,
    );
  }
  return target;
}

/** The id of an entity, with a `NewKey` for each part while it has no row. */
export function keysOf(entity: object, target: EntityModel): readonly unknown[] {
  const state = stateOf(entity);
  return state === undefined || state.status === 'new'
    ? target.idSlots.map((_, part) => new NewKey(entity, target, part))
    : state.id!;
}

function toOneValues({ entity, model }: EntityState, relation: ToOneModel): readonly unknown[] {
  const value = entity[relation.name];
  if (value === null || value === undefined) {
    return relation.slots.map(() => null);
  }
  const target = targetModelOf(model, relation, value);
  const keys = keysOf(value, target);
  if (relation.kind === 'reference') {
    return keys;
  }
  const [kind] = [...relation.targets].find(([, each]) => each === target)!;
  return [kind, keys[0] instanceof NewKey ? keys[0] : relation.slots[1].converter.normalize(keys[0])];
}

/** The database values of an entity as it is now, by slot. */
export function valuesOf(state: EntityState): unknown[] {
  const { entity, model, unread } = state;
  const values = model.slots.map((): unknown => UNREAD);
  for (const field of model.fields.values()) {
    if (!isUnread(state, field)) {
      values[field.slot.index] = toDatabase(model, field, readField(entity, field));
    }
  }
  for (const relation of model.toOnes) {
    if (!unread?.has(relation.name)) {
      toOneValues(state, relation).forEach((value, part) => (values[relation.slots[part]!.index] = value));
    }
  }
  return values;
}

/** The slots that an update has to write. */
export function changedSlots(state: EntityState, values: readonly unknown[]): Slot[] {
  const { model, snapshot } = state;
  if (state.isReadOnly || model.metadata.readOnly) {
    return [];
  }
  return model.slots.filter(({ index, property }) => {
    if (values[index] === UNREAD || isSameValue(values[index], snapshot[index])) {
      return false;
    }
    const field = model.fields.get(property);
    // A key of several columns with a null among them reads as no entity, and is left as it is.
    const wasNone = field === undefined && values[index] === null && oldValues(state, property).includes(null);
    return field === undefined ? !wasNone : field.metadata.updatable && field !== model.version;
  });
}

function oldValues({ model, snapshot }: EntityState, property: string): unknown[] {
  return model.slots.filter((slot) => slot.property === property).map(({ index }) => snapshot[index]);
}

/** The entity that the database has in a to-one. */
export function storedTarget(state: EntityState, relation: ToOneModel): EntityState | undefined {
  const values = state.status === 'new' ? [null] : oldValues(state, relation.name);
  return values.includes(UNREAD) ? undefined : targetOf(state, relation, values);
}

/** For a new entity, every property, with null as its old value. */
export function changeSetOf(state: EntityState): ChangeSet {
  const { entity, model } = state;
  const isNew = state.status === 'new';
  const slots = isNew ? model.slots : state.isLoaded ? changedSlots(state, valuesOf(state)) : [];
  const changeSet: ChangeSet = {};
  for (const { property, index, converter } of slots) {
    const field = model.fields.get(property);
    if (field === undefined) {
      const old = storedTarget(state, model.relations.get(property) as ToOneModel);
      changeSet[property] = [old?.entity ?? null, entity[property] ?? null];
    } else {
      const old = isNew ? null : state.snapshot[index];
      changeSet[property] = [
        isNew ? null : old === UNREAD ? undefined : converter.fromDatabase(old),
        readField(entity, field),
      ];
    }
  }
  return changeSet;
}
