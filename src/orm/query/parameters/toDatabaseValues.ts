import { type Counterpart, discriminatorValues } from '../../../dql/index.ts';
import type { ClassMetadata, ColumnShape } from '../../../mapping/index.ts';
import type { Class } from '../../../reflection/index.ts';
import { isPlainObject } from '../../../support/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { describeValue, OrmError } from '../../OrmError.ts';
import { isMidnight } from '../../types/dateCodecs.ts';

const ISO_MOMENT = /^\d{4}-\d\d-\d\dT\d\d:\d\d/;
const HOUR_AND_MINUTE = /^([01]\d|2[0-3]):[0-5]\d$/;
const NUMERAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?\s*$/i;
const UUID = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i;
const TEXT_TYPES = new Set(['string', 'ascii_string', 'text', 'guid', 'simple_array', 'binary']);

function refuse(message: string): never {
  throw new OrmError('invalid_parameter', message);
}

function isPrimitive(value: unknown): boolean {
  return value === null || typeof value !== 'object';
}

/** Whether the column's own type must convert the value. A plain value goes as it is, so `stock > 2.5` works. */
function needsConversion({ connection }: OrmContext, value: unknown, shape: ColumnShape, isAssigned: boolean): boolean {
  if (connection.types.custom(shape.type) !== undefined || (shape.type === 'decimal' && (shape.precision ?? 0) > 15)) {
    return true;
  }
  if (value instanceof Date) {
    // A moment within a day keeps its time when it is compared with a date.
    return (
      /^(?:time|datetime)/.test(shape.type) || (shape.type.startsWith('date') && (isAssigned || isMidnight(value)))
    );
  }
  if (typeof value === 'string') {
    // SQLite would compare it, letter by letter, with the stored form.
    return shape.type.startsWith('time')
      ? HOUR_AND_MINUTE.test(value)
      : shape.type.startsWith('datetime') && ISO_MOMENT.test(value);
  }
  return !isPrimitive(value) && (shape.type === 'json' || shape.type === 'simple_array');
}

/**
 * A string from a URL may be anything. Where the column cannot hold it, PostgreSQL would fail the query, and MySQL
 * would take "2abc" for 2. Null matches nothing, as the string does on SQLite.
 */
function toComparableText(platform: string, text: string, { type }: ColumnShape): unknown {
  if (type === 'guid') {
    return platform !== 'postgresql' || UUID.test(text) ? text : null;
  }
  if (platform === 'sqlite' || !/^(smallint|integer|bigint|decimal|float)$/.test(type)) {
    return text;
  }
  if (!NUMERAL.test(text)) {
    return null;
  }
  const isExact =
    type === 'decimal' ||
    (type === 'bigint' && /^\s*[+-]?\d+\s*$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text));
  return isExact ? text : Number(text);
}

/** An UPDATE refuses what a flush refuses: a value that its column would cut or round. */
function assertFits({ connection }: OrmContext, value: unknown, shape: ColumnShape): void {
  const { misfit, toDatabase } = connection.types.converter(shape);
  const isSpelledOut = typeof value === 'string' && /^(json|simple_array)$/.test(shape.type);
  const stored = misfit === undefined || isSpelledOut ? null : toDatabase(value);
  const reason = stored === null ? undefined : misfit!(stored as never);
  if (reason !== undefined) {
    refuse(reason);
  }
}

function toColumn(context: OrmContext, value: unknown, shape?: ColumnShape, isAssigned = false): unknown {
  const { types } = context.connection;
  if (isAssigned && shape !== undefined) {
    assertFits(context, value, shape);
  }
  if (shape !== undefined && needsConversion(context, value, shape, isAssigned)) {
    return types.converter(shape).toDatabase(value);
  }
  if (typeof value === 'string' && shape !== undefined && !isAssigned) {
    return types.infer(toComparableText(context.connection.platform.name, value, shape));
  }
  const inferred = types.infer(value);
  // MySQL compares text with a number as numbers, so 0 would equal nearly every text.
  return typeof inferred === 'number' && TEXT_TYPES.has(shape?.type ?? '') ? String(inferred) : inferred;
}

function idOf(context: OrmContext, entity: object, actual: ClassMetadata, counterpart?: Counterpart): unknown[] {
  if (counterpart?.kind === 'entity' && counterpart.metadata.root !== actual.root) {
    refuse(`It is a ${actual.name}, and stands where a ${counterpart.metadata.name} belongs.`);
  }
  const id = [...context.identify(entity)];
  if (counterpart?.kind === 'polymorphic') {
    const { targets, name, idColumn } = counterpart.reference;
    const type = Object.keys(targets).find((key) => targets[key] === actual.root);
    const stored = idColumn.type === 'string' ? String(id[0]) : id[0];
    return [type ?? refuse(`It is a ${actual.name}, which "${name}" never refers to.`), stored];
  }
  if (id.length > 1 && counterpart?.kind !== 'entity') {
    refuse(`The id of a ${actual.name} has several columns, so compare it with an alias or an association.`);
  }
  return id;
}

/** How many columns a value fills. */
export function widthOf(counterpart: Counterpart | undefined): number {
  return counterpart?.kind === 'entity' ? counterpart.shapes.length : counterpart?.kind === 'polymorphic' ? 2 : 1;
}

/** The database values for one value of a parameter: one, or one for each column of an id. */
export function toDatabaseValues(context: OrmContext, given: unknown, counterpart?: Counterpart): unknown[] {
  if (isPrimitive(given)) {
    if (widthOf(counterpart) > 1) {
      return given === null
        ? Array.from({ length: widthOf(counterpart) }, () => null)
        : refuse('It must be an entity.');
    }
  } else {
    const entity = given as object;
    const actual = context.metadata.ofInstance(entity);
    if (actual !== undefined) {
      return idOf(context, entity, actual, counterpart);
    }
    if (widthOf(counterpart) > 1) {
      refuse(`It must be an entity, and is ${describeValue(given)}.`);
    }
  }
  if (counterpart?.kind === 'entity') {
    return [toColumn(context, given, counterpart.shapes[0])];
  }
  const column = counterpart?.kind === 'column' ? counterpart : undefined;
  return [toColumn(context, given, column?.shape, column?.isAssigned)];
}

/** The discriminator values for an entity class, its metadata, its name or one such value. */
export function toDiscriminators({ metadata: registry }: OrmContext, given: unknown, of: ClassMetadata): string[] {
  const text = typeof given === 'string' || typeof given === 'number' ? String(given) : undefined;
  if (text !== undefined && (Object.hasOwn(of.discriminator!.map, text) || !registry.has(text))) {
    return [text];
  }
  const name = text ?? (typeof given === 'function' ? (given as Class) : isPlainObject(given) ? given.name : undefined);
  if (typeof name !== 'string' && typeof name !== 'function') {
    return refuse(`INSTANCE OF takes a class, its name or a discriminator value, and not ${describeValue(given)}.`);
  }
  const metadata = registry.get(name as Class | string);
  return metadata.root === of.root
    ? discriminatorValues(metadata)
    : refuse(`${metadata.name} is not in the hierarchy of ${of.root}.`);
}
