import { PartitaError } from 'partita/support';

export type MakerErrorCode = 'invalid_name' | 'invalid_field' | 'conflict' | 'cannot_edit' | 'unsupported';

/** Why a generator wrote nothing. */
export class MakerError extends PartitaError<MakerErrorCode> {}
