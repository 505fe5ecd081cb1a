import { didYouMean } from '../../support/index.ts';
import type { EntityState } from '../entities/EntityState.ts';
import { type FieldModel, holderOf, readField, writeField } from '../model/EntityModel.ts';
import { describeEntity, invalidValue } from '../model/identifiers.ts';
import { OrmError } from '../OrmError.ts';
import { formatDateTime } from '../types/dateCodecs.ts';
import type { EntityChange } from './FlushPlan.ts';

const NOW = /^current_(timestamp|date|time)$/i;

/** The database value that follows a version. A timestamp counts in seconds, so it may run ahead of the clock. */
export function nextVersion({ metadata, slot: { converter } }: FieldModel, current: unknown): unknown {
  if (!metadata.type.startsWith('datetime')) {
    return converter.normalize(String(BigInt((current ?? 0) as number) + 1n));
  }
  const earliest = current === null ? 0 : (converter.fromDatabase(current) as Date).getTime() + 1000;
  return converter.toDatabase(new Date(Math.max(Date.now(), earliest)));
}

function defaultOf({ metadata: { options, type }, slot }: FieldModel): unknown {
  if (!/^(date|time)/.test(type) || !NOW.test(String(options.default))) {
    return slot.converter.fromDatabase(options.default);
  }
  const now = formatDateTime(new Date());
  return slot.converter.fromDatabase(type.startsWith('time') ? now.slice(11) : now);
}

/** Gives what a new entity left unset the value that it will have when it is loaded. */
export function applyDefaults(state: EntityState): void {
  const { entity, model } = state;
  for (const field of model.fields.values()) {
    const { metadata, slot } = field;
    if (field === model.version) {
      writeField(entity, field, readField(entity, field) || slot.converter.fromDatabase(nextVersion(field, null)));
    } else if (!metadata.id && readField(entity, field) === undefined) {
      const hasDefault = metadata.options.default !== undefined;
      if (hasDefault || metadata.nullable) {
        writeField(entity, field, hasDefault ? defaultOf(field) : slot.converter.fromDatabase(null));
      }
    }
  }
  for (const { name } of model.toOnes) {
    entity[name] ??= null;
  }
  for (const { name } of model.inverses) {
    // A new entity reads as null here before it has the property.
    (state.inverses ??= new Map()).set(name, (entity[name] = entity[name] ?? null));
  }
  for (const { metadata } of model.embedded.values()) {
    if (metadata.nullable && metadata.embeddedIn === undefined) {
      entity[metadata.name] ??= null;
    }
  }
}

function isRequired({ entity, model }: EntityState, property: string): boolean {
  const field = model.fields.get(property);
  if (field === undefined) {
    return model.toOnes.some((relation) => relation.name === property && !relation.nullable);
  }
  const isInOptional = [...model.embedded].some(
    ([name, { metadata }]) => metadata.nullable && property.startsWith(`${name}.`),
  );
  return !field.metadata.nullable && !(isInOptional && holderOf(entity, field) === undefined);
}

/** Refuses what a column cannot hold, in the same way on every platform and before anything is written. */
export function assertWritable({ state, values, slots }: EntityChange): void {
  const { entity, model, id } = state;
  const isNew = state.status === 'new';
  for (const { index, property, converter } of slots) {
    const [value, field] = [values[index], model.fields.get(property)];
    const isId = index < model.idSlots.length;
    if (isId && !isNew) {
      throw new OrmError(
        'invalid_id',
        `The id of ${describeEntity(model, id)} cannot change. Remove it, and persist a new one.`,
      );
    }
    if (value === null && (isId || isRequired(state, property))) {
      const fix = isId
        ? 'Assign the id before the flush, or mark it @GeneratedValue().'
        : 'Set it, or map it as nullable.';
      const subject = describeEntity(model, isNew ? undefined : id);
      throw new OrmError(isId ? 'invalid_id' : 'invalid_value', `"${property}" of ${subject} has no value. ${fix}`);
    }
    if (value === null || field === undefined) {
      continue;
    }
    const allowed = field.metadata.enumValues;
    const given = allowed && [readField(entity, field)].flat().find((each) => !allowed.includes(each as string));
    const misfit =
      given === undefined
        ? converter.misfit?.(value as never)
        : `It must be one of ${allowed!.join(', ')}.${didYouMean(String(given), allowed!.map(String))}`;
    if (misfit !== undefined) {
      throw invalidValue(model, property, misfit);
    }
  }
}
