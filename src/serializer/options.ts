import type { Class } from '../reflection/index.ts';
import type { MaybePromise } from '../support/index.ts';

export interface SerializeOptions {
  /** Adds the fields whose `@Groups` has any of these. */
  readonly groups?: string | readonly string[] | undefined;
  /** Properties to leave out of every object that has a class. */
  readonly ignore?: readonly string[] | undefined;
  /** Whether to leave out the properties of such objects that are null. */
  readonly skipNull?: boolean | undefined;
  /** How many such objects may nest. A deeper one is written as its id, or null. */
  readonly maxDepth?: number | undefined;
  /** What to write for an object inside itself. By default its id; without one, it is an error. */
  readonly onCycle?: ((object: object) => unknown) | undefined;
  /** Anything else is for your normalizers. */
  readonly [option: string]: unknown;
}

export interface DeserializeOptions<T = object> {
  /** Adds the fields whose `@Groups` has any of these. */
  readonly groups?: string | readonly string[] | undefined;
  /** With false, a field that cannot be set is a problem. By default it is ignored. */
  readonly allowExtraFields?: boolean | undefined;
  /** Whether numbers and booleans come as text, as in a query string. */
  readonly fromText?: boolean | undefined;
  /** An object to change in place of a new one. Missing fields keep their values; on a problem, all do. */
  readonly into?: T | undefined;
}

export interface NormalizerContext {
  readonly options: SerializeOptions;
  /** The object's fields as they would be written without a normalizer, to add to or pick from. */
  fields(): Record<string, unknown>;
}

/** Gives a class a JSON form of your own. Services that implement it are asked by `priority`, once for each class. */
export interface NormalizerInterface<T extends object = object> {
  supports(target: Class): boolean;
  /** What it returns is normalized in turn, so it may hold entities and dates. */
  normalize?(object: T, context: NormalizerContext): unknown;
  /** Undefined refuses the data as invalid. */
  denormalize?(data: unknown, target: Class<T>): MaybePromise<T | undefined>;
}
