import { PartitaError } from 'partita/support';

export type DoctrineErrorCode =
  | 'unknown_manager'
  | 'unknown_connection'
  | 'invalid_argument'
  | 'invalid_listener'
  | 'invalid_fixture';

export class DoctrineError extends PartitaError<DoctrineErrorCode> {}
