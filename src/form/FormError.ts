import { PartitaError } from '../support/index.ts';

export type FormErrorCode =
  | 'invalid_type'
  | 'invalid_option'
  | 'invalid_name'
  | 'invalid_data'
  | 'unknown_field'
  | 'not_awaited'
  | 'already_submitted';

/** A mistake in how a form is defined or used. What a visitor gets wrong is a `FieldError`, and is never thrown. */
export class FormError extends PartitaError<FormErrorCode> {}
