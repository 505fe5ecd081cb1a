import { describeValue, OrmError } from '../OrmError.ts';

/** Converts the values of one column. All three take and give null. */
export interface Converter {
  /** The value to bind. It is never an object but for bytes; what is not of the type throws. */
  toDatabase(value: unknown): unknown;
  fromDatabase(raw: unknown): unknown;
  /** What `toDatabase(fromDatabase(raw))` gives: the form in which values are compared and ids are looked up. */
  normalize(raw: unknown): unknown;
  /** For a custom type, its value for one of the built-in type that stores it. */
  fromStored?: (value: unknown) => unknown;
  /** Why the column cannot hold a database value whole, if it cannot. */
  misfit?: ((value: never) => string | undefined) | undefined;
}

/** A converter for values that are not null. */
export type Codec = Pick<Converter, 'toDatabase' | 'fromDatabase' | 'misfit'> & Partial<Pick<Converter, 'normalize'>>;

export function refuse(expected: string, value: unknown): never {
  const other = typeof value === 'string' || typeof value === 'number' ? ' that is not one' : '';
  throw new OrmError('invalid_value', `Expected ${expected}, and got ${describeValue(value)}${other}.`);
}

export function nullSafe({ toDatabase, fromDatabase, normalize, misfit }: Codec): Converter {
  const toNormal = normalize ?? ((raw: unknown) => toDatabase(fromDatabase(raw)));
  return {
    toDatabase: (value) => (value === null || value === undefined ? null : toDatabase(value)),
    fromDatabase: (raw) => (raw === null ? null : fromDatabase(raw)),
    normalize: (raw) => (raw === null ? null : toNormal(raw)),
    misfit,
  };
}

/** Whether two normalized database values are the same. */
export function isSameValue(left: unknown, right: unknown): boolean {
  return left === right || (left instanceof Buffer && right instanceof Buffer && left.equals(right));
}
