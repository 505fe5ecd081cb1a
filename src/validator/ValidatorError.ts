import { PartitaError } from '../support/index.ts';

export type ValidatorErrorCode = 'invalid_constraint' | 'invalid_mapping' | 'invalid_argument';

/** A constraint or a mapping is wrongly written. An invalid value is no error: it gives violations. */
export class ValidatorError extends PartitaError<ValidatorErrorCode> {}
