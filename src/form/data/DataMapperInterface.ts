import type { MaybePromise } from '../../support/index.ts';
import type { Form } from '../Form.ts';

/** Spreads a form's data over its fields, and puts it together again. */
export interface DataMapperInterface<Data = unknown> {
  /** Awaits `setData` on each field. */
  mapDataToForms(data: Data | null, forms: readonly Form[]): MaybePromise<void>;
  /** Returns the data, changed or made anew. It may throw a `TransformationFailedError`. */
  mapFormsToData(forms: readonly Form[], data: Data | null): MaybePromise<Data | null>;
}
