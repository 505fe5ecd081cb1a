import { PartitaError } from 'partita/support';

export type DoctrineErrorCode = 'unknown_manager' | 'unknown_connection' | 'invalid_argument' | 'invalid_listener';

export class DoctrineError extends PartitaError<DoctrineErrorCode> {}
