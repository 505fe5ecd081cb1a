import { PartitaError } from '../support/index.ts';

export type ConfigErrorCode =
  | 'file_not_found'
  | 'file_unreadable'
  | 'bad_encoding'
  | 'limit_exceeded'
  | 'syntax'
  | 'invalid_config';

/** A file that a user wrote cannot be read, or says something that is not allowed. */
export class ConfigError extends PartitaError<ConfigErrorCode> {}
