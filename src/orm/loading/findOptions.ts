import type { Collection } from '../collections/Collection.ts';
import type { RelationPath } from '../entities/load.ts';
import type { LockMode } from '../LockMode.ts';
import type { AnyOf } from './criteria.ts';

/** The properties of `T` that have columns. */
export type ColumnProperty<T> = {
  [K in keyof T & string]-?: NonNullable<T[K]> extends Collection<infer _Item> | ((...parameters: never[]) => unknown)
    ? never
    : K;
}[keyof T & string];

/** A related entity or a value object may also be named by its id or its stored form. */
type Comparable<V> =
  | V
  | (V extends Date | readonly unknown[] ? never : V extends object ? string | number | bigint : never);

export type CriterionValue<V> = Comparable<V> | null | AnyOf<Comparable<V> | null>;

/** Values by property. A field of an embeddable goes by its path. */
export type FindCriteria<T> = [keyof T] extends [never]
  ? Readonly<Record<string, unknown>>
  : { readonly [K in ColumnProperty<T>]?: CriterionValue<T[K]> } & { readonly [path: `${string}.${string}`]: unknown };

type Direction = 'ASC' | 'DESC' | 'asc' | 'desc';

export type OrderBy<T> = [keyof T] extends [never]
  ? Readonly<Record<string, Direction>>
  : { readonly [K in ColumnProperty<T> | `${string}.${string}`]?: Direction };

interface LoadOptions<T> {
  /** Relations to load with the result: `['author', 'comments.author']`. */
  readonly load?: ReadonlyArray<RelationPath<T>>;
  /** A pessimistic lock needs a transaction, and reads the entity anew. */
  readonly lock?: LockMode;
}

export interface FindOptions<T> extends LoadOptions<T> {
  /** The version that the entity must have, with `LockMode.OPTIMISTIC`. */
  readonly version?: number | string | Date;
}

export interface FindOneByOptions<T> extends LoadOptions<T> {
  readonly orderBy?: OrderBy<T>;
}

export interface FindByOptions<T> extends FindOneByOptions<T> {
  readonly limit?: number;
  readonly offset?: number;
}
