import { isPlainObject } from '../../support/index.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import { type Entity, type EntityModel, type FieldModel, type Id, readField } from './EntityModel.ts';

/** What an id is looked up by. */
export type IdKey = string | number | boolean;

/** An id as users pass it: a value, or an object with a value for each property of a composite id. */
export type EntityId = string | number | bigint | object;

export function keyOfValue(value: unknown): IdKey {
  return typeof value === 'object' ? (value as Buffer).toString('hex') : (value as IdKey);
}

export function keyOf(id: Id): IdKey {
  return id.length === 1 ? keyOfValue(id[0]) : JSON.stringify(id.map(keyOfValue));
}

/** Whether two values are one entity, or objects for the same row, as when one of them was detached. */
export function isSameEntity(left: unknown, right: unknown): boolean {
  if (left === right || !(left instanceof Object && right instanceof Object)) {
    return left === right;
  }
  const [first, second] = [stateOf(left), stateOf(right)];
  return (
    hasRow(first) && hasRow(second) && first.model.root === second.model.root && keyOf(first.id!) === keyOf(second.id!)
  );
}

function hasRow(state: EntityState | undefined): state is EntityState {
  return state?.status === 'managed' || state?.status === 'removed';
}

/** `Post 12`, for messages. */
export function describeEntity(model: EntityModel, id: Id | undefined): string {
  return id === undefined ? `a new ${model.name}` : `${model.name} ${JSON.stringify(id.map(keyOfValue)).slice(1, -1)}`;
}

/** Converts a field's value, and names the field when it is not of its type. */
export function toDatabase(model: EntityModel, field: FieldModel, value: unknown): unknown {
  try {
    return field.slot.converter.toDatabase(value);
  } catch (cause) {
    throw invalidValue(model, field.name, cause);
  }
}

export function invalidValue(model: EntityModel, property: string, cause: unknown): OrmError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new OrmError('invalid_value', `${model.name}.${property} has a value that does not fit. ${reason}`, {
    ...(cause instanceof Error && { cause }),
  });
}

/** The id of an entity: that of its row, or else what its properties hold. Undefined while a part is missing. */
export function idOf(model: EntityModel, entity: object): Id | undefined {
  const state = stateOf(entity);
  if (state?.id !== undefined && state.status !== 'new') {
    return state.id;
  }
  const id = model.metadata.identifier.flatMap((name): Id => {
    const field = model.fields.get(name);
    if (field !== undefined) {
      return [toDatabase(model, field, readField(entity as Entity, field))];
    }
    const value = (entity as Entity)[name];
    const relation = model.relations.get(name);
    return (value && relation?.kind === 'reference' ? idOf(relation.target, value) : undefined) ?? [null];
  });
  return id.includes(null) ? undefined : id;
}

/**
 * The database value to compare a field with, or undefined when no row can hold it. A string from a URL may be anything,
 * and then just matches nothing; an object of the wrong kind is a mistake or an attack, and throws.
 */
export function toComparable(model: EntityModel, field: FieldModel, value: unknown): unknown {
  const { converter } = field.slot;
  try {
    return converter.toDatabase(value);
  } catch (cause) {
    if (typeof value === 'object' || typeof value === 'function' || typeof value === 'symbol') {
      throw invalidValue(model, field.name, cause);
    }
  }
  try {
    // A value object may be named by its stored form.
    return converter.fromStored === undefined ? undefined : converter.toDatabase(converter.fromStored(value));
  } catch {
    return undefined;
  }
}

/** Turns an id as users pass it into database values. Undefined when no row can have it. */
export function parseId(model: EntityModel, given: unknown): Id | undefined {
  const { identifier } = model.metadata;
  if (given === null || given === undefined || Array.isArray(given)) {
    throw invalidId(model, given);
  }
  if (given instanceof model.root.entityClass) {
    return idOf(model, given);
  }
  if (
    given instanceof Promise ||
    (typeof given === 'object' && stateOf(given) && !model.relations.has(identifier[0]!))
  ) {
    throw invalidId(model, given);
  }
  if (identifier.length === 1) {
    return parsePart(model, identifier[0]!, given);
  }
  const isComplete = isPlainObject(given) && identifier.every((name) => (given[name] ?? null) !== null);
  if (!isComplete || Object.keys(given).length !== identifier.length) {
    throw invalidId(model, given);
  }
  const parts = identifier.map((name) => parsePart(model, name, given[name]));
  return parts.includes(undefined) ? undefined : parts.flat();
}

function parsePart(model: EntityModel, name: string, value: unknown): Id | undefined {
  const relation = model.relations.get(name);
  if (relation?.kind === 'reference') {
    return parseId(relation.target, value);
  }
  if (typeof value === 'object' && (isPlainObject(value) || Array.isArray(value))) {
    throw invalidId(model, value);
  }
  const converted = toComparable(model, model.fields.get(name)!, value);
  return converted === undefined || converted === null ? undefined : [converted];
}

function invalidId(model: EntityModel, given: unknown): OrmError {
  const { identifier } = model.metadata;
  const expected =
    identifier.length === 1 ? `the value of "${identifier[0]}"` : `{ ${identifier.join(', ')} }, each a single value`;
  return new OrmError('invalid_id', `The id of ${model.name} cannot be ${describeValue(given)}. Pass ${expected}.`);
}
