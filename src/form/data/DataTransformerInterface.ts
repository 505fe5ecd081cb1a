import type { MaybePromise } from '../../support/index.ts';

/** Converts a field's value in both directions. An empty value is null. */
export interface DataTransformerInterface<From = unknown, To = unknown> {
  /** Towards the widget. */
  transform(value: From | null): MaybePromise<To | null>;
  /** Towards the data. Throw a `TransformationFailedError` to refuse the input. */
  reverseTransform(value: To | null): MaybePromise<From | null>;
}
