import { defineAttribute } from '../reflection/index.ts';
import type { Groups } from './Constraint.ts';

export interface MapPayloadOptions {
  /** By default `Default`. */
  readonly validationGroups?: Groups;
  /** The serializer's groups, which choose the fields that may be set. */
  readonly groups?: string | readonly string[];
  /** With false, a field that the class does not declare is a violation. By default it is ignored. */
  readonly allowExtraFields?: boolean;
  /** The status of a failure. The default is 422. */
  readonly status?: number;
  /** How many fields and list items the data may have; more is a 413. The default is 10,000. */
  readonly maxValues?: number;
  /** Maps only what is under this field. */
  readonly key?: string;
}

/** Fills an argument from the JSON or form body, converted to its declared type and validated. */
export const MapRequestPayload = defineAttribute(
  (options: MapPayloadOptions & { readonly acceptFormat?: 'json' | 'form' } = {}) => options,
);

/** Fills an argument from the whole query string, converted to its declared type and validated. */
export const MapQueryString = defineAttribute((options: MapPayloadOptions = {}) => options);
