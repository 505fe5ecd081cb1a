import { PartitaError } from '../support/index.ts';

export type TranslationErrorCode = 'invalid_catalogue' | 'invalid_locale' | 'invalid_message' | 'invalid_source';

export class TranslationError extends PartitaError<TranslationErrorCode> {}
