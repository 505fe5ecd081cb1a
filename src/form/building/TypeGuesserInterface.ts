import type { Attributes, DataClass } from '../FormOptions.ts';
import type { TypeClass } from './AbstractType.ts';

/** What is known of a property. Every member is optional. */
export interface Guess {
  type?: TypeClass | undefined;
  /** Options that go with `type`. */
  options?: Readonly<Record<string, unknown>> | undefined;
  /** The highest decides the type. Mapping gives 1 for text and 3 for the rest, and constraints 2. */
  confidence?: number | undefined;
  /** The field is required if any guess says so, and optional if one says not and none says so. */
  required?: boolean | undefined;
  attr?: Attributes | undefined;
  /** What the storage cannot hold. The form refuses it where no constraint has. */
  limits?:
    | {
        readonly notNull: boolean;
        readonly maxLength?: number | undefined;
        /** The bounds of a number's whole part. */
        readonly range?: readonly [min: bigint, max: bigint] | undefined;
      }
    | undefined;
}

/** Chooses types and options for fields that are added without a type. */
export interface TypeGuesserInterface {
  guess(dataClass: DataClass, property: string): Guess | undefined;
}
