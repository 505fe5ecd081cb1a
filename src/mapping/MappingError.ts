import { PartitaError } from '../support/index.ts';

export type MappingErrorCode = 'invalid_mapping' | 'unknown_entity' | 'ambiguous_entity' | 'invalid_target';

/** A mapping that cannot work, or a name that stands for no entity. */
export class MappingError extends PartitaError<MappingErrorCode> {}
