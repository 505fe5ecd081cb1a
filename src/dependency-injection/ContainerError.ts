import { PartitaError } from '../support/index.ts';

export type ContainerErrorCode =
  | 'parameter_not_found'
  | 'circular_parameter'
  | 'service_not_found'
  | 'circular_service'
  | 'env_not_found'
  | 'invalid_env'
  | 'import_not_found'
  | 'circular_import'
  | 'cannot_autowire'
  | 'invalid_definition'
  | 'invalid_argument'
  | 'service_failed';

/** The container's config is wrong, or a service cannot be made from it. */
export class ContainerError extends PartitaError<ContainerErrorCode> {}
