import { didYouMean, isPlainObject } from '../../support/index.ts';
import { type Entity, type EntityModel, type Id, type ToOneModel } from '../model/EntityModel.ts';
import { idOf, parseId, toComparable } from '../model/identifiers.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import type { Select } from './Select.ts';

/** Several values for one property. Only code can make one, so a request's data never becomes a list by itself. */
export class AnyOf<V> {
  constructor(readonly values: readonly V[]) {}
}

/** Matches any of the values, in `findBy`, `findOneBy` and `count`. */
export function anyOf<V>(values: Iterable<V>): AnyOf<V> {
  if (typeof values !== 'object' || values === null || !(Symbol.iterator in values)) {
    throw new OrmError('invalid_criteria', `anyOf() takes an array of values, and got ${describeValue(values)}.`);
  }
  return new AnyOf([...values]);
}

/** Lists are padded to a power of two, and SQLite binds at most 32,766 values. */
const LONGEST_LIST = 16_384;

function toOneValues(relation: ToOneModel, value: unknown): Id | undefined {
  if (relation.kind === 'reference') {
    return parseId(relation.target, value);
  }
  const found = [...relation.targets].find(([, target]) => value instanceof target.entityClass);
  if (found === undefined) {
    throw new OrmError(
      'invalid_criteria',
      `"${relation.name}" is compared with an entity, not with ${describeValue(value)}.`,
    );
  }
  const id = idOf(found[1], value as object);
  return id && [found[0], relation.slots[1].converter.normalize(id[0])];
}

/** The database values to compare with, or undefined when no row can match. */
function valuesOf(model: EntityModel, property: string, value: unknown): Id | undefined {
  const field = model.fields.get(property);
  const holdsLists = field?.metadata.type === 'json' || field?.metadata.type === 'simple_array';
  if (value === undefined || (Array.isArray(value) && !holdsLists)) {
    const fix =
      value === undefined ? 'Pass null, or leave it out.' : 'To match any of several values, pass anyOf(values).';
    throw new OrmError(
      'invalid_criteria',
      `${model.name}.${property} cannot be compared with ${describeValue(value)}. ${fix}`,
    );
  }
  if (value === null) {
    return [null];
  }
  if (field === undefined) {
    return toOneValues(model.relations.get(property) as ToOneModel, value);
  }
  const converted = toComparable(model, field, value);
  return converted === undefined ? undefined : [converted];
}

function unknownProperty(model: EntityModel, property: string): OrmError {
  if (property.includes('.') && model.relations.has(property.split('.')[0]!)) {
    return new OrmError(
      'unknown_property',
      `"${property}" crosses an association of ${model.name}. Join that in a query.`,
    );
  }
  return new OrmError(
    'unknown_property',
    model.relations.has(property)
      ? `${model.name}.${property} has no column of its own to search by. Search from the other side, or join it in a query.`
      : `${model.name} has no property "${property}".${didYouMean(property, model.propertyNames)}`,
  );
}

function addCriterion(select: Select, property: string, value: unknown): void {
  const { model } = select;
  const embedded = model.embedded.get(property);
  if (embedded !== undefined) {
    if (value !== null && !(value instanceof embedded.class)) {
      const fix = `Pass a ${embedded.class.name}, or name a field of it: "${property}.field".`;
      throw new OrmError('invalid_criteria', `"${property}" cannot be compared with ${describeValue(value)}. ${fix}`);
    }
    for (const { metadata, key } of [...model.fields.values(), ...model.embedded.values()]) {
      if (metadata.embeddedIn === property) {
        addCriterion(select, metadata.name, (value as Entity | null)?.[key] ?? null);
      }
    }
    return;
  }
  const slots = model.slots.filter((slot) => slot.property === property);
  if (slots.length === 0) {
    throw unknownProperty(model, property);
  }
  const given = value instanceof AnyOf ? (value.values as unknown[]) : [value];
  if (given.length * slots.length > LONGEST_LIST) {
    throw new OrmError('invalid_criteria', `anyOf() takes at most ${LONGEST_LIST} values. Search in several steps.`);
  }
  const tuples = given.map((each) => valuesOf(model, property, each)).filter((tuple) => tuple !== undefined);
  const values = tuples.filter((tuple) => tuple[0] !== null);
  const columns = slots.map((slot) => select.comparable(slot));
  if (values.length === tuples.length) {
    select.whereIn(columns, values);
  } else {
    select.where(
      values.length === 0 ? `${columns[0]} IS NULL` : `(${columns[0]} IS NULL OR ${select.among(columns, values)})`,
    );
  }
}

/** Adds a condition of equality for each property. No value is ever taken for an operator. */
export function applyCriteria(select: Select, criteria: unknown): Select {
  if (!isPlainObject(criteria)) {
    throw new OrmError(
      'invalid_criteria',
      `The criteria are an object of properties and values, not ${describeValue(criteria)}.`,
    );
  }
  for (const [property, value] of Object.entries(criteria)) {
    addCriterion(select, property, value);
  }
  return select;
}
